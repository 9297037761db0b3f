import type { Channel } from '../../../core/series/series.js';
import type { DateOrder } from '../../cells/dates.js';
import { nameKey } from '../../sheets/cell-text.js';

/** What is known about one publisher's files. The general reader works out everything that is left unsaid. */
export interface PublisherLayout {
  readonly name: string;
  /** Each must match a column's name, in lower case without spaces or punctuation. */
  readonly signature: readonly RegExp[];
  /** The market's clock. */
  readonly zone?: string;
  readonly dateOrder?: DateOrder;
  readonly location?: RegExp;
  /** A long table: this column says what each row's value is. */
  readonly item?: RegExp;
  readonly value?: RegExp;
  /** For each channel, the column, or in a long table the item, that holds it. */
  readonly channels?: Partial<Record<Channel, RegExp>>;
  /** Rows are kept only where a column that matches the first has a value that matches the second. */
  readonly rowFilters?: readonly (readonly [RegExp, RegExp])[];
  readonly pvUnit?: 'MW';
  /** A title cell beside which the array's size stands, in kW. */
  readonly capacityKwLabel?: RegExp;
}

const PACIFIC = 'America/Los_Angeles';
const CENTRAL = 'America/Chicago';
const EASTERN = 'America/New_York';

const OASIS = { zone: PACIFIC, pvUnit: 'MW', item: /^(xml)?dataitem$/, value: /^(mw|value|prc)$/ } as const;
const OASIS_ITEMS = {
  energy: /^lmpprc$/,
  reserve: /^spclrprc$/,
  regUp: /^ruclrprc$/,
  regDown: /^rdclrprc$/,
  pv: /^renewfcst/,
};
const ERCOT = { zone: CENTRAL, dateOrder: 'mdy', pvUnit: 'MW' } as const;
const ERCOT_SOLAR = /^(systemwidegen|gensystemwide|actualsystemwide)$/;
const EIA_ZONES = { pacific: PACIFIC, central: CENTRAL, eastern: EASTERN, mountain: 'America/Denver' };

/** The first that matches is used. */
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
