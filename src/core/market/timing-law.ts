// The timing law: changing anything that is not yet known changes no commitment and no curve. What is known is read
// from the wall clock here, and not from the market's calendar, so that a slip in the calendar shows.
import type { Random } from '../math/random.js';
import type { Plant } from '../plant/plant.js';
import { byChannel, lengthOf, localMs, timestampAt, type Series } from '../series/series.js';
import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../series/time.js';
import type { Action } from './action.js';
import type { Clause } from './clause.js';
import type { Breach } from './laws.js';
import type { Commitment, OfferPoint } from './trading.js';

/** What was bid for one row. A played interval is one. */
export interface BidRow {
  readonly commitment: Commitment;
  readonly offer: readonly OfferPoint[];
  readonly decision?: { readonly pvForecast: number; readonly action?: Action };
}

/** Bids a series from its start, and gives each row in order. A generator is stopped once it has given enough. */
export type BidSeries = (
  plant: Plant,
  series: Series,
) => Iterable<BidRow> | AsyncIterable<BidRow> | Promise<Iterable<BidRow>>;

/** What is known at one time, and what has been bid by then. Dates are local, in days since 1970. */
export interface Moment {
  /** As it follows "not known". */
  readonly when: string;
  readonly endedRows: number;
  readonly lastPricedDate: number;
  readonly offeredRows: number;
  readonly lastCommittedDate: number;
}

/** Each row's start on the wall clock, which stands still while an hour is repeated. */
function wallClockOf(series: Series): Float64Array {
  let latestMs = -Infinity;
  return series.pv.map((_, row) => (latestMs = Math.max(latestMs, localMs(series, row))));
}

const dateOf = (clockMs: number): number => Math.floor(clockMs / MS_PER_DAY);

export interface Moments {
  /** Before the data, and then at each gate closure within it. */
  readonly gates: readonly Moment[];
  /** The rows that are offered just before a day's prices become known. */
  readonly rowsBeforeResults: readonly number[];
  readonly offerOf: (row: number) => Moment;
}

export function momentsOf({ scenario: { market } }: Plant, series: Series): Moments {
  const clock = wallClockOf(series);
  const [gateMs, resultsMs] = [market.gateClosureHour * MS_PER_HOUR, market.resultsHour * MS_PER_HOUR];
  const lastPricedAt = (row: number): number => dateOf(clock[row] - resultsMs) + 1;
  const closedBeforeData = Math.ceil((clock[0] - gateMs) / MS_PER_DAY);
  const gates: Moment[] = [
    {
      when: 'before the data starts',
      endedRows: 0,
      lastPricedDate: -Infinity,
      offeredRows: 0,
      lastCommittedDate: closedBeforeData,
    },
  ];
  const stepMs = series.stepMinutes * MS_PER_MINUTE;
  for (let date = closedBeforeData; date < dateOf(clock[clock.length - 1]); date++) {
    const closureMs = date * MS_PER_DAY + gateMs;
    const endedRows = clock.findIndex(
      (startMs, row) => startMs >= closureMs || Math.min(startMs + stepMs, clock[row + 1]) > closureMs,
    );
    gates.push({
      when: `at gate closure on ${new Date(date * MS_PER_DAY).toISOString().slice(0, 10)}`,
      endedRows,
      lastPricedDate: date,
      offeredRows: 0,
      lastCommittedDate: date + 1,
    });
  }
  return {
    gates,
    rowsBeforeResults: [...clock.keys()].filter((row) => lastPricedAt(row + 1) > lastPricedAt(row)),
    offerOf: (row) => ({
      when: `at ${timestampAt(series, row)}`,
      endedRows: row,
      lastPricedDate: lastPricedAt(row),
      offeredRows: row + 1,
      lastCommittedDate: -Infinity,
    }),
  };
}

/** The series with every value changed that is not known at a moment. Prices that are held for an hour still are. */
export function withUnknownChanged(series: Series, moment: Moment, random: Random): Series {
  const clock = wallClockOf(series);
  const changed = (values: Float64Array, isKnown: (row: number) => boolean): Float64Array => {
    const [factor, shift] = [random.between(-2, 3), random.between(20, 200) * (random.index(2) ? 1 : -1)];
    return values.map((value, row) => (isKnown(row) ? value : factor * value + shift));
  };
  const hasEnded = (row: number): boolean => row < moment.endedRows;
  const isPriced = (row: number): boolean => dateOf(clock[row]) <= moment.lastPricedDate;
  return {
    ...series,
    ...byChannel((channel) =>
      channel === 'pv'
        ? series.pv.map((pv, row) => (hasEnded(row) ? pv : (pv + random.between(0.2, 0.8)) % 1))
        : changed(series[channel], isPriced),
    ),
    energyRt: series.energyRt && changed(series.energyRt, hasEnded),
  };
}

type Figure = readonly [name: string, value: number, unit: Clause['unit']];

const committedFigures = ({ commitment }: BidRow): Figure[] => [
  ['the energy committed', commitment.energyMw, 'MW'],
  ['the reserve committed', commitment.reserveMw, 'MW'],
  ['the regulation up committed', commitment.regUpMw, 'MW'],
  ['the regulation down committed', commitment.regDownMw, 'MW'],
  ['the day-ahead PV forecast', commitment.pvForecast, 'fraction'],
];

/** The action's `energy` is left out: it records where the curve cleared. */
const CHOSEN_PARTS = ['reserve', 'regUp', 'regDown', 'imbalance', 'absorb', 'swap'] as const;

const offeredFigures = ({ offer, decision }: BidRow): Figure[] => [
  ['the number of points offered', offer.length, 'points'],
  ...offer.flatMap(({ usdPerMwh, mw }, point): Figure[] => [
    [`the price of point ${point + 1}`, usdPerMwh, '$/MWh'],
    [`the MW of point ${point + 1}`, mw, 'MW'],
  ]),
  ['the PV forecast', decision?.pvForecast ?? 0, 'fraction'],
  ...CHOSEN_PARTS.map((part): Figure => [`the action's ${part}`, decision?.action?.[part] ?? 0, 'fraction']),
];

async function firstRows(bids: ReturnType<BidSeries>, count: number): Promise<BidRow[]> {
  const rows: BidRow[] = [];
  for await (const row of await bids) if (rows.push(row) === count) return rows;
  throw new RangeError(`the timing law needs the bids of ${count} rows, and was given ${rows.length}`);
}

export interface TimingBreach extends Breach {
  /** The row whose bid moved, counted from 0. */
  readonly row: number;
}

/** Bids the series as it is, and again for each moment with the unknown changed. It gives the first bid to move. */
export async function findTimingBreach(
  bidSeries: BidSeries,
  plant: Plant,
  series: Series,
  moments: readonly Moment[],
  random: Random,
): Promise<TimingBreach | undefined> {
  const clock = wallClockOf(series);
  const committedRowsAt = ({ lastCommittedDate }: Moment): number =>
    clock.findLastIndex((startMs) => dateOf(startMs) <= lastCommittedDate) + 1;
  const rowsBidAt = (moment: Moment): number => Math.max(moment.offeredRows, committedRowsAt(moment));
  const given = await firstRows(bidSeries(plant, series), Math.max(...moments.map(rowsBidAt)));

  for (const moment of moments) {
    const changed = withUnknownChanged(series, moment, random);
    const again = await firstRows(bidSeries(plant, changed), rowsBidAt(moment));
    const figuresOf = moment.offeredRows > 0 ? offeredFigures : committedFigures;
    for (const [row, bid] of again.entries()) {
      const [before, after] = [figuresOf(given[row]), figuresOf(bid)];
      const moved = after.findIndex(([, value], index) => value !== before[index][1]);
      if (moved < 0) continue;
      const [name, left, unit] = after[moved];
      const statement = `${name} for ${timestampAt(series, row)} to stay as it was when what is not known ${moment.when} changes`;
      return { law: 'timing', row, statement, left, relation: '=', right: before[moved][1], unit };
    }
  }
  return undefined;
}

/** Where a glimpse ahead is likeliest: every gate closure, the last offer before some results, and any other offer. */
export function tellingMoments(plant: Plant, series: Series, random: Random): Moment[] {
  const { gates, rowsBeforeResults, offerOf } = momentsOf(plant, series);
  const beforeResults =
    rowsBeforeResults.length > 0 ? [rowsBeforeResults[random.index(rowsBeforeResults.length)]] : [];
  return [...gates, ...[...beforeResults, random.index(lengthOf(series))].map(offerOf)];
}
