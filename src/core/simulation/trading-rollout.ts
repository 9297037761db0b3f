// One plant through the two-settlement market: each day's commitments at its gate closure, and an offer for each row.
import { activationsOf, type Activations } from '../market/activation.js';
import { tradingOutcomeAt } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Commitment, RealTimeBid, TradedInterval } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';
import { initialState, type PlantState } from '../plant/state.js';
import { marketCalendar, type MarketDay } from '../series/market-calendar.js';
import { lengthOf, type Series } from '../series/series.js';
import { tradeInterval } from './trading-step.js';

export interface TradingState extends PlantState {
  /** Every hour that has been committed so far, from the calendar's first. */
  readonly schedule: readonly Commitment[];
}

/**
 * Bids one plant on one series. It may read only what `knownAtGate` and `knownAtOffer` allow. Days and rows are each
 * asked for once, in order of time.
 */
export interface Trader {
  /** One commitment for each of the day's hours. */
  readonly commit: (day: MarketDay, state: TradingState) => readonly Commitment[];
  /** `commitment` is that of the row's hour. */
  readonly offer: (row: number, state: TradingState, commitment: Commitment) => RealTimeBid;
}

/** A trader that may have to wait for a network. */
export type WaitingTrader = {
  readonly [Call in keyof Trader]: (
    ...inputs: Parameters<Trader[Call]>
  ) => ReturnType<Trader[Call]> | Promise<ReturnType<Trader[Call]>>;
};

export interface TradingRollout {
  readonly state: () => TradingState;
  /** A day whose gate closes before the next row. It must be committed first. */
  readonly dueDay: () => MarketDay | undefined;
  readonly commit: (commitments: readonly Commitment[]) => void;
  /** That of the next row's hour. */
  readonly commitment: () => Commitment;
  readonly play: (bid: RealTimeBid) => TradedInterval;
}

export function startTradingRollout(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  activationHoursAt: Activations = activationsOf(plant.scenario, plant.stepHours),
): TradingRollout {
  const { days, hourOf } = marketCalendar(series, plant.scenario.market);
  const schedule: Commitment[] = [];
  let { soc } = initialState(plant.scenario);
  let [row, day] = [0, 0];
  const commitment = (): Commitment => schedule[hourOf(row)];

  return {
    state: () => ({ soc, schedule }),
    dueDay: () => (day < days.length && days[day].gateRow <= row ? days[day] : undefined),
    commit: (commitments) => {
      if (commitments.length !== days[day].hours)
        throw new RangeError(`a day of ${days[day].hours} hours was given ${commitments.length} commitments`);
      schedule.push(...commitments);
      day++;
    },
    commitment,
    play: (bid) => {
      const outcome = tradingOutcomeAt(series, row, activationHoursAt(row));
      const interval = tradeInterval(rules, plant, soc, commitment(), bid, outcome);
      soc = interval.socEnd;
      row++;
      return interval;
    },
  };
}

export function* tradeSeries(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  trader: Trader,
  activationHoursAt?: Activations,
): Generator<TradedInterval> {
  const { state, dueDay, commit, commitment, play } = startTradingRollout(
    rules,
    plant,
    series,
    activationHoursAt,
  );
  for (let row = 0; row < lengthOf(series); row++) {
    for (let day = dueDay(); day !== undefined; day = dueDay()) commit(trader.commit(day, state()));
    yield play(trader.offer(row, state(), commitment()));
  }
}

/** Plays the next row, which is `row`. */
export async function tradeNext(
  { state, dueDay, commit, commitment, play }: TradingRollout,
  trader: WaitingTrader,
  row: number,
): Promise<TradedInterval> {
  for (let day = dueDay(); day !== undefined; day = dueDay()) commit(await trader.commit(day, state()));
  return play(await trader.offer(row, state(), commitment()));
}
