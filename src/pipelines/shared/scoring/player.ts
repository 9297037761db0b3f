import * as Effect from 'effect/Effect';
import { activationsOf } from '../../../core/market/activation.js';
import type { Interval } from '../../../core/market/interval.js';
import type { PlantState } from '../../../core/plant/state.js';
import { isTwoSettlement } from '../../../core/scenario/scenario.js';
import type { Series } from '../../../core/series/series.js';
import { plantFor, type PlantSetup } from '../../../core/simulation/setup.js';
import { startSingleRollout } from '../../../core/simulation/single-plant.js';
import { startTradingRollout, tradeNext } from '../../../core/simulation/trading-rollout.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { attempt } from '../../../effects/attempt.js';
import { badInput } from '../../../effects/failures.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import type { Strategy } from '../policies/strategy.js';

/** One plant and its strategy, on their way through a file in either market. */
export interface Player {
  readonly state: () => PlantState;
  /** Plays the next row, which is `row`. */
  readonly play: (row: number) => Interval | Promise<Interval>;
}

/** `series` is the file's data at the prices that the scenario pays. */
export const startPlayer = (
  setup: PlantSetup,
  { controllerFor, traderFor, activationsFor }: Strategy,
  series: Series,
  data: DataFile,
): Effect.Effect<Player, SunstackError> =>
  Effect.gen(function* () {
    const { rules, scenario, activationSeed } = setup;
    const plant = plantFor(setup, series);
    const cannotBid = badInput(`this policy cannot bid in the ${scenario.market.structure} market`);
    const findActivations = attempt(
      () => activationsFor?.(data) ?? activationsOf(scenario, plant.stepHours, activationSeed),
    );

    if (isTwoSettlement(scenario)) {
      const trader = yield* traderFor ? attempt(() => traderFor(plant, series, data)) : cannotBid;
      const rollout = startTradingRollout(rules, plant, series, yield* findActivations);
      return { state: rollout.state, play: (row) => tradeNext(rollout, trader, row) };
    }
    const controller = yield* controllerFor ? attempt(() => controllerFor(plant, series, data)) : cannotBid;
    const { state, play } = startSingleRollout(rules, plant, series, yield* findActivations);
    return {
      state,
      play: (row) => {
        const deciding = controller(row, state());
        return deciding instanceof Promise ? deciding.then(play) : play(deciding);
      },
    };
  });
