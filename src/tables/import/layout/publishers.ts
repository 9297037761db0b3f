import type { DateOrder } from '../../cells/dates.js';
import { nameKey } from '../../sheets/cell-text.js';
import type { ImportChannel } from '../import-channels.js';

/**
 * What is known about one publisher's files. Whatever is left out is worked out as for any other table.
 * Every pattern is tested on a `nameKey`: lower case, without spaces or punctuation.
 */
export interface PublisherLayout {
  readonly name: string;
  /** The layout applies when each of these matches some column's name. */
  readonly signature: readonly RegExp[];
  /** The market's clock. */
  readonly zone?: string;
  readonly dateOrder?: DateOrder;
  /** The column of locations. */
  readonly location?: RegExp;
  /** In a long table, the column that says what each row's value is. */
  readonly item?: RegExp;
  /** In a long table, the column of values. */
  readonly value?: RegExp;
  /** For each channel, the column, or in a long table the item, that holds it. */
  readonly channels?: Partial<Record<ImportChannel, RegExp>>;
  /** Pairs of a column and the value that a row must have in it to be kept. */
  readonly rowFilters?: readonly (readonly [RegExp, RegExp])[];
  readonly pvUnit?: 'MW';
  /** The length of the intervals that are numbered within an hour. A file of one interval cannot show it. */
  readonly intervalMinutes?: number;
  /** The label, above the header, of the cell that gives the array's size in kW. */
  readonly capacityKwLabel?: RegExp;
}

const PACIFIC = 'America/Los_Angeles';
const CENTRAL = 'America/Chicago';
const EASTERN = 'America/New_York';

const OASIS = { zone: PACIFIC, pvUnit: 'MW', item: /^(xml)?dataitem$/, value: /^(mw|value|prc)$/ } as const;
const OASIS_ITEMS = {
  energy: /^lmpprc$/,
  energyRt: /^lmpprc$/,
  reserve: /^spclrprc$/,
  regUp: /^ruclrprc$/,
  regDown: /^rdclrprc$/,
  pv: /^renewfcst/,
};
const ERCOT = { zone: CENTRAL, dateOrder: 'mdy', pvUnit: 'MW' } as const;
const ERCOT_SOLAR = /^(systemwidegen|gensystemwide|actualsystemwide)$/;
const EIA_ZONES = { pacific: PACIFIC, central: CENTRAL, eastern: EASTERN, mountain: 'America/Denver' };

/** Add a new publisher here. The first layout that matches is used. */
const PUBLISHER_LAYOUTS: readonly PublisherLayout[] = [
  {
    name: 'CAISO OASIS',
    signature: [/^intervalstart(time)?gmt$/, /^(xml)?dataitem$/],
    ...OASIS,
    location: /^(node|ancregion|tradinghub|resourcename)$/,
    channels: OASIS_ITEMS,
    rowFilters: [[/^renewabletype$/, /^solar$/]],
  },
  {
    name: 'ERCOT solar report',
    signature: [/^deliverydate$/, ERCOT_SOLAR],
    ...ERCOT,
    channels: { pv: ERCOT_SOLAR },
  },
  {
    name: 'ERCOT',
    signature: [/^deliverydate$/, /^(hourending|deliveryhour)$/, /^(repeatedhourflag|dstflag)$/],
    ...ERCOT,
    intervalMinutes: 15,
  },
  {
    name: 'gridstatus, ERCOT solar',
    signature: [/^intervalstart/, ERCOT_SOLAR],
    ...ERCOT,
    channels: { pv: ERCOT_SOLAR },
  },
  { name: 'gridstatus', signature: [/^time$/, /^intervalstart$/, /^intervalend$/], pvUnit: 'MW' },
  {
    name: 'PJM Data Miner',
    signature: [/^datetimebeginning(utc|ept)$/],
    zone: EASTERN,
    dateOrder: 'mdy',
    pvUnit: 'MW',
    rowFilters: [[/^rowiscurrent$/, /^(true|1)$/]],
  },
  { name: 'ENTSO-E', signature: [/^mtu(cet|eet|wet|utc|$)/], dateOrder: 'dmy' },
  ...Object.entries(EIA_ZONES).map(([word, zone]) => ({
    name: 'EIA wholesale',
    signature: [/^utctimestampintervalending$/, new RegExp(`^localtimestamp${word}`)],
    zone,
    dateOrder: 'mdy' as const,
  })),
  {
    name: 'PVWatts',
    signature: [/^month$/, /^day$/, /^hour$/, /^acsystemoutput/],
    channels: { pv: /^acsystemoutput/ },
    capacityKwLabel: /^dcsystemsizekw$/,
  },
];

export const GENERAL_LAYOUT: PublisherLayout = { name: 'a general table', signature: [] };

export function publisherLayoutOf(columnNames: readonly string[]): PublisherLayout {
  const names = columnNames.map(nameKey);
  return (
    PUBLISHER_LAYOUTS.find(({ signature }) =>
      signature.every((pattern) => names.some((name) => pattern.test(name))),
    ) ?? GENERAL_LAYOUT
  );
}
