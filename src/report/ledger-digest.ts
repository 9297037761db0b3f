import { realTimePriceOf } from '../core/market/trading.js';
import type { AuditedInterval } from '../core/market/laws.js';
import { moneyMonoid, type Money } from '../core/market/money.js';
import type { Plant } from '../core/plant/plant.js';
import { isTwoSettlement } from '../core/scenario/scenario.js';
import { lengthOf, localMs, timestampAt, type Series } from '../core/series/series.js';
import { MS_PER_DAY, MS_PER_HOUR } from '../core/series/time.js';
import { NO_FLOWS, withFlows, type EnergyFlows } from '../core/simulation/energy-flows.js';
import type { DispatchSource } from './html/chart-spec.js';
import { roundedForChart, steadilyRounded } from './html/elements.js';
import { tellingDayOf, type TradingDay } from './trading-day/telling-day.js';

/** What a report shows of one ledger. */
export interface LedgerDigest {
  readonly flows: EnergyFlows;
  /** By local month, as `2024-07`. */
  readonly monthly: ReadonlyMap<string, Money>;
  readonly dispatch: Omit<DispatchSource, 'name'>;
  /** In the two-settlement market. */
  readonly tellingDay?: TradingDay;
}

type Readers = Record<string, (interval: AuditedInterval, plant: Plant) => number>;

/** The columns of the dispatch chart, each with how to read it from an interval. */
const SHARED_READERS = {
  reservePrice: ({ outcome }) => outcome.prices.reserve,
  upPrice: ({ outcome }) => outcome.prices.regUp,
  downPrice: ({ outcome }) => outcome.prices.regDown,
  pvAvailable: ({ outcome }, plant) => outcome.pv * plant.design.pvMw,
  pvUsed: ({ dispatch }) => dispatch.pvMw,
  injected: ({ dispatch }) => dispatch.poiMw,
  reserve: ({ bids }) => bids.reserveMw,
  up: ({ bids }) => bids.regUpMw,
  down: ({ bids }) => bids.regDownMw,
  soc: ({ decision }) => 100 * decision.soc,
} satisfies Readers;

export const HOUR_AHEAD_READERS = {
  ...SHARED_READERS,
  energyPrice: ({ outcome }) => outcome.prices.energy,
  bid: ({ bids }) => bids.energyMw,
} satisfies Readers;

const TWO_SETTLEMENT_READERS = {
  ...SHARED_READERS,
  dayAheadPrice: ({ outcome }) => outcome.prices.energy,
  realTimePrice: ({ outcome }) => realTimePriceOf(outcome),
  soldDayAhead: ({ commitment }) => commitment?.energyMw ?? NaN,
  instruction: ({ bids }) => bids.energyMw,
} satisfies Readers;

export type HourlyColumn = keyof typeof HOUR_AHEAD_READERS | keyof typeof TWO_SETTLEMENT_READERS;

/** Finer data is averaged to hours, which keeps a year's report small. */
export function digestLedger(
  plant: Plant,
  series: Series,
  intervalAt: (row: number) => AuditedInterval,
): LedgerDigest {
  const isTrading = isTwoSettlement(plant.scenario);
  const byColumn: Readers = isTrading ? TWO_SETTLEMENT_READERS : HOUR_AHEAD_READERS;
  const rounded = isTrading ? steadilyRounded : roundedForChart;
  const readers = Object.values(byColumn);
  const hourOf = (row: number): number => Math.floor((row * series.stepMinutes * 60_000) / MS_PER_HOUR);
  const counts = new Float64Array(hourOf(lengthOf(series) - 1) + 1);
  const sums = readers.map(() => new Float64Array(counts.length));
  const monthly = new Map<string, Money>();
  const days: [string, number][] = [];
  let flows = NO_FLOWS;
  let today = { day: NaN, month: '' };
  // One pass is faster than arquero's `groupby`, even before arquero's load time (bench/arquero.js).
  for (let row = 0; row < lengthOf(series); row++) {
    const interval = intervalAt(row);
    const day = Math.floor(localMs(series, row) / MS_PER_DAY);
    if (day !== today.day) {
      const date = timestampAt(series, row).slice(0, 10);
      days.push([date, hourOf(row)]);
      today = { day, month: date.slice(0, 7) };
    }
    monthly.set(
      today.month,
      moneyMonoid.concat(monthly.get(today.month) ?? moneyMonoid.empty, interval.money),
    );
    flows = withFlows(flows, plant, interval);
    readers.forEach((read, index) => (sums[index][hourOf(row)] += read(interval, plant)));
    counts[hourOf(row)]++;
  }
  const means = (values: Float64Array): number[] =>
    Array.from(values, (sum, hour) => rounded(sum / counts[hour]));
  return {
    flows,
    monthly,
    dispatch: {
      days,
      columns: Object.fromEntries(Object.keys(byColumn).map((name, index) => [name, means(sums[index])])),
    },
    tellingDay: isTrading ? tellingDayOf(series, intervalAt) : undefined,
  };
}
