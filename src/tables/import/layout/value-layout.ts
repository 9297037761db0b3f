import { InputError } from '../../../core/validation/errors.js';
import { timestampKindOf } from '../../cells/timestamps.js';
import { nameKey, quotedList } from '../../sheets/cell-text.js';
import { isEnergyPrice, type ImportChannel } from '../import-channels.js';
import { bestNameMatches, namesInMarket } from './channel-names.js';
import { columnLike, columnNamed, type DetectedTable, type SheetColumn } from './detected-table.js';
import { MARKET_WORDS } from './market-names.js';
import type { PublisherLayout } from './publishers.js';

export const COLUMN_FLAGS: Readonly<Record<ImportChannel, string>> = {
  pv: '--pv-column',
  energy: '--energy-column',
  energyRt: '--energy-rt-column',
  reserve: '--reserve-column',
  regUp: '--reg-up-column',
  regDown: '--reg-down-column',
};

export interface ValueOptions {
  readonly columns: Partial<Record<ImportChannel, string>>;
  readonly location?: string;
  readonly locationColumn?: string;
  /** Whether day-ahead and real-time prices are told apart. If not, `energy` is whichever the file has. */
  readonly separatesMarkets?: boolean;
}

/** Where a table keeps its values. A wide table has a column for each channel. In a long one, `item` names each row's. */
export interface ValueLayout {
  readonly values: Partial<Record<ImportChannel, SheetColumn>>;
  readonly item?: SheetColumn;
  readonly location?: SheetColumn;
}

const LOCATION_NAMES = [
  /^(location|settlementpoint(name)?|pnodename|node(name)?|tradinghub|hub|locationname|settlementlocation)$/,
  /^(zone|region(id)?|name|area|pricearea|bus|bzn|plant|site)$/,
  /(location|node|zone|hub|region|point)(name|id)?$/,
];
const ITEM_NAMES =
  /(ancillary|anc|as|lmp|service|product|fuel|price|production)(type|name)?$|^(variable|value|series|type)$/;

/** What a source is read for, as messages name it. */
export function soughtIn(
  channels: readonly ImportChannel[],
  { separatesMarkets = false }: Pick<ValueOptions, 'separatesMarkets'>,
): string {
  const [first] = channels;
  return separatesMarkets && isEnergyPrice(first) ? `${MARKET_WORDS[first]} prices` : channels.join(', ');
}

/** The columns that may hold a channel, given the market that their names speak of. */
function columnsInMarket(
  columns: readonly SheetColumn[],
  channel: ImportChannel,
  { separatesMarkets = false }: ValueOptions,
): readonly SheetColumn[] {
  if (!separatesMarkets || !isEnergyPrice(channel)) return columns;
  const names = namesInMarket(
    columns.map(({ name }) => name),
    channel,
  );
  return columns.filter(({ name }) => names.includes(name));
}

function chooseColumn(
  detected: DetectedTable,
  numeric: readonly SheetColumn[],
  channel: ImportChannel,
  publisher: PublisherLayout,
  { location }: ValueOptions,
  isOnlyChannel: boolean,
): SheetColumn | undefined {
  const likely = bestNameMatches(
    numeric.map(({ name }) => name),
    channel,
    publisher,
  );
  const candidates =
    likely.length > 0
      ? numeric.filter(({ name }) => likely.includes(name))
      : isOnlyChannel && publisher.channels === undefined
        ? numeric
        : [];
  if (candidates.length <= 1) return candidates.at(0);
  // Several candidates may be one column for each location.
  const sought = nameKey(location ?? '');
  const matching = [
    candidates.filter(({ key }) => key === sought),
    candidates.filter(({ key }) => sought !== '' && key.includes(sought)),
  ].find((found) => found.length === 1);
  if (matching !== undefined) return matching[0];
  throw new InputError(
    `${detected.sheet.source} has several columns that could be ${channel}: ${quotedList(candidates.map(({ name }) => name))}. Choose with --location or ${COLUMN_FLAGS[channel]}.`,
  );
}

export function valueLayoutOf(
  detected: DetectedTable,
  publisher: PublisherLayout,
  channels: readonly ImportChannel[],
  timeColumns: readonly SheetColumn[],
  options: ValueOptions,
): ValueLayout {
  const rest = detected.columns.filter((column) => !timeColumns.includes(column));
  const isBookkeeping = ({ key }: SheetColumn): boolean =>
    /^(column\d+|unnamed\d+|index|year|month|day|hour(number)?)$|(^|node|pt|location|zone)id$/.test(key);
  const numeric = rest.filter(
    (column) => (column.isNumeric || column.samples.length === 0) && !isBookkeeping(column),
  );
  const textColumns = rest.filter(
    ({ isNumeric, samples }) => !isNumeric && samples.length > 0 && timestampKindOf(samples[0]) === undefined,
  );
  const location =
    options.locationColumn !== undefined
      ? columnNamed(detected, '--location-column', options.locationColumn)
      : (columnLike(detected, publisher.location) ??
        LOCATION_NAMES.map((pattern) => textColumns.find(({ key }) => pattern.test(key))).find(
          (column) => column !== undefined,
        ));

  const named = (channel: ImportChannel): boolean =>
    detected.columns.some(({ key }) => key === nameKey(options.columns[channel] ?? '\0') && key !== '');
  const hasOwnColumns = channels.some(
    (channel) =>
      named(channel) ||
      (!isEnergyPrice(channel) &&
        bestNameMatches(
          numeric.map(({ name }) => name),
          channel,
          publisher,
        ).some((name) => channel !== 'pv' || /solar|pv/i.test(name))),
  );
  const namesChannel = (column: SheetColumn): boolean =>
    channels.some(
      (channel) =>
        options.columns[channel] !== undefined ||
        bestNameMatches(column.samples, channel, publisher).length > 0,
    ) ||
    (channels.length > 1 && ITEM_NAMES.test(column.key));
  const item =
    columnLike(detected, publisher.item) ??
    (hasOwnColumns
      ? undefined
      : textColumns.find(
          (column) => column !== location && ITEM_NAMES.test(column.key) && namesChannel(column),
        ));
  if (item !== undefined) {
    const allowed = columnsInMarket(numeric, channels[0], options);
    const priced = allowed.filter(({ key }) => /mcpc?$|price|value|lmp|^mw$/.test(key));
    const value =
      columnLike(detected, publisher.value) ?? [allowed, priced].find((some) => some.length === 1)?.[0];
    if (value !== undefined)
      return { item, location, values: Object.fromEntries(channels.map((channel) => [channel, value])) };
  }

  const values = channels.map((channel) => {
    const name = options.columns[channel];
    const candidates = columnsInMarket(numeric, channel, options).filter(
      (column) =>
        column !== location &&
        (column.samples.length > 0 || bestNameMatches([column.name], channel, publisher).length > 0),
    );
    const column =
      name === undefined
        ? chooseColumn(detected, candidates, channel, publisher, options, channels.length === 1)
        : columnNamed(detected, COLUMN_FLAGS[channel], name);
    return [channel, column] as const;
  });
  if (values.every(([, column]) => column === undefined)) {
    throw new InputError(
      `${detected.sheet.source}: found no column of ${soughtIn(channels, options)} ${rest.length === 0 ? 'beside the time' : `among ${quotedList(rest.map(({ name }) => name))}`}. Name it with ${channels.map((channel) => COLUMN_FLAGS[channel]).join(', ')}.`,
    );
  }
  return { location, values: Object.fromEntries(values.filter(([, column]) => column !== undefined)) };
}
