import type { Channel } from '../../core/series/series.js';
import { InputError } from '../../core/validation/errors.js';
import { kindOfStamp } from '../cells/timestamps.js';
import { listed, simplified } from '../sheets/sheet.js';
import type { Format } from './formats.js';
import { columnLike, columnNamed, type Column, type Outline } from './outline.js';

export const COLUMN_FLAGS: Readonly<Record<Channel, string>> = {
  pv: '--pv-column',
  energy: '--energy-column',
  reserve: '--reserve-column',
  regUp: '--reg-up-column',
  regDown: '--reg-down-column',
};

/** Names for each channel, the surest first, and names that rule a column out. */
const NAMES: Readonly<Record<Channel, { readonly likely: readonly RegExp[]; readonly not: RegExp }>> = {
  energy: {
    likely: [
      /lb?mp|^spp$|settlementpointprice|locationalmarginalprice/,
      /^energy(price)?(usd|eur|mwh|kwh|$)/,
      /price|preis|precio|prix|rrp|hoep|spot/,
    ],
    not: /congest|loss|component|^m[cl][cel]$|ghg|systemenergy|type$|^reg(up|d|ul)|reserve|spin/,
  },
  reserve: {
    likely: [/^(rrs|sr|spin|reserve)$/, /rrs|spin|responsive|synchroni[sz]ed/, /reserve/],
    not: /non|nspin|nsync|mileage|mw$/,
  },
  regUp: { likely: [/^(regup|ru)$/, /reg(ulation)?up/], not: /mileage/ },
  regDown: { likely: [/^(regdn|regdown|rd)$/, /reg(ulation)?(dn|down)/], not: /mileage/ },
  pv: {
    likely: [/^(pv|solar|sun)$/, /solar|photovolt|^pv/, /generation|output|power|production|^[km]?wh?$/],
    not: /forecast|fcst|irradia|thermal|capacity(?!factor)|wind|total/,
  },
};

/** Those of `names` that are the likeliest for a channel. */
export function likeliest(names: readonly string[], channel: Channel, format: Format): string[] {
  const own = format.channels?.[channel];
  if (format.channels !== undefined) return names.filter((name) => own?.test(simplified(name)));
  const { likely, not } = NAMES[channel];
  const open = names.filter((name) => !not.test(simplified(name)));
  return (
    likely
      .map((pattern) => open.filter((name) => pattern.test(simplified(name))))
      .find((found) => found.length > 0) ?? []
  );
}

export interface ValueOptions {
  readonly columns: Partial<Record<Channel, string>>;
  readonly location?: string;
  readonly locationColumn?: string;
}

/** Where a table keeps its values. A wide table has a column for each channel; a long one has `item`. */
export interface ValueLayout {
  readonly values: Partial<Record<Channel, Column>>;
  readonly item?: Column;
  readonly location?: Column;
}

const LOCATION_NAMES = [
  /^(location|settlementpoint(name)?|pnodename|node(name)?|tradinghub|hub|locationname|settlementlocation)$/,
  /^(zone|region(id)?|name|area|pricearea|bus|bzn|plant|site)$/,
  /(location|node|zone|hub|region|point)(name|id)?$/,
];
const ITEM_NAMES =
  /(ancillary|anc|as|lmp|service|product|fuel|price|production)(type|name)?$|^(variable|value|series|type)$/;

function chooseColumn(
  outline: Outline,
  numeric: readonly Column[],
  channel: Channel,
  format: Format,
  { location }: ValueOptions,
  isAlone: boolean,
): Column | undefined {
  const likely = likeliest(
    numeric.map(({ name }) => name),
    channel,
    format,
  );
  const pool =
    likely.length > 0
      ? numeric.filter(({ name }) => likely.includes(name))
      : isAlone && format.channels === undefined
        ? numeric
        : [];
  if (pool.length <= 1) return pool.at(0);
  // A column for each location.
  const sought = simplified(location ?? '');
  const matching = [
    pool.filter(({ key }) => key === sought),
    pool.filter(({ key }) => sought !== '' && key.includes(sought)),
  ].find((found) => found.length === 1);
  if (matching !== undefined) return matching[0];
  throw new InputError(
    `${outline.sheet.source} has several columns that could be ${channel}: ${listed(pool.map(({ name }) => name))}. Choose with --location or ${COLUMN_FLAGS[channel]}.`,
  );
}

export function valueLayoutOf(
  outline: Outline,
  format: Format,
  channels: readonly Channel[],
  timeColumns: readonly Column[],
  options: ValueOptions,
): ValueLayout {
  const rest = outline.columns.filter((column) => !timeColumns.includes(column));
  const isBookkeeping = ({ key }: Column): boolean =>
    /^(column\d+|unnamed\d+|index|year|month|day|hour(number)?)$|(^|node|pt|location|zone)id$/.test(key);
  const numeric = rest.filter(
    (column) => (column.isNumeric || column.samples.length === 0) && !isBookkeeping(column),
  );
  const worded = rest.filter(
    ({ isNumeric, samples }) => !isNumeric && samples.length > 0 && kindOfStamp(samples[0]) === undefined,
  );
  const location =
    options.locationColumn !== undefined
      ? columnNamed(outline, '--location-column', options.locationColumn)
      : (columnLike(outline, format.location) ??
        LOCATION_NAMES.map((pattern) => worded.find(({ key }) => pattern.test(key))).find(
          (column) => column !== undefined,
        ));

  const named = (channel: Channel): boolean =>
    outline.columns.some(({ key }) => key === simplified(options.columns[channel] ?? '\0') && key !== '');
  const hasOwnColumns = channels.some(
    (channel) =>
      named(channel) ||
      (channel !== 'energy' &&
        likeliest(
          numeric.map(({ name }) => name),
          channel,
          format,
        ).some((name) => channel !== 'pv' || /solar|pv/i.test(name))),
  );
  const namesChannel = (column: Column): boolean =>
    channels.some(
      (channel) =>
        options.columns[channel] !== undefined || likeliest(column.samples, channel, format).length > 0,
    ) ||
    (channels.length > 1 && ITEM_NAMES.test(column.key));
  const item =
    columnLike(outline, format.item) ??
    (hasOwnColumns
      ? undefined
      : worded.find((column) => column !== location && ITEM_NAMES.test(column.key) && namesChannel(column)));
  if (item !== undefined) {
    const priced = numeric.filter(({ key }) => /mcpc?$|price|value|lmp|^mw$/.test(key));
    const value =
      columnLike(outline, format.value) ?? [numeric, priced].find((some) => some.length === 1)?.[0];
    if (value !== undefined)
      return { item, location, values: Object.fromEntries(channels.map((channel) => [channel, value])) };
  }

  const values = channels.map((channel) => {
    const name = options.columns[channel];
    const candidates = numeric.filter(
      (column) =>
        column !== location &&
        (column.samples.length > 0 || likeliest([column.name], channel, format).length > 0),
    );
    const column =
      name === undefined
        ? chooseColumn(outline, candidates, channel, format, options, channels.length === 1)
        : columnNamed(outline, COLUMN_FLAGS[channel], name);
    return [channel, column] as const;
  });
  if (values.every(([, column]) => column === undefined)) {
    throw new InputError(
      `${outline.sheet.source}: found no column of ${channels.join(', ')} ${rest.length === 0 ? 'beside the time' : `among ${listed(rest.map(({ name }) => name))}`}. Name it with ${channels.map((channel) => COLUMN_FLAGS[channel]).join(', ')}.`,
    );
  }
  return { location, values: Object.fromEntries(values.filter(([, column]) => column !== undefined)) };
}
