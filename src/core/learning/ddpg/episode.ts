import { ACTION_SIZE, actionAt, CUSTOMARY_ACTION } from '../../market/action.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Matrix } from '../../math/matrix.js';
import { seededRandom } from '../../math/random.js';
import type { Design } from '../../plant/design.js';
import type { Scenario } from '../../scenario/scenario.js';
import { lengthOf, stepHoursOf, type Series } from '../../series/series.js';
import { startSingleRollout } from '../../simulation/single-plant.js';
import { decisionOf, playInterval } from '../../simulation/step.js';
import { actionFromSigmoid, PLANT_FEATURE_SIZE, sigmoid, writePlantFeatures } from '../networks/actor.js';
import type { Weights } from '../networks/weights.js';
import { plainForwardPass } from './networks.js';
import { TRANSITION } from './replay-buffer.js';

/** All that one actor needs to play its hours, as plain data that can be sent to a thread. */
export interface ActorData {
  readonly scenario: Scenario;
  readonly referenceDesign: Design;
  readonly centreRewards: boolean;
  /** `firstRow` is the stretch's place among all training rows. */
  readonly stretches: readonly {
    readonly series: Series;
    readonly context: Matrix;
    readonly firstRow: number;
  }[];
}

export interface EpisodeOrder {
  readonly design: Design;
  readonly noise: number;
  /** Names the episode's stream of noise, so that a restarted actor plays it just the same. */
  readonly stream: readonly [seed: number, purpose: string, counter: number];
}

export interface Episode {
  readonly transitions: Float32Array;
  readonly operatingUsd: number;
  readonly hours: number;
}

export function playEpisode(
  rules: RuleSet,
  actorData: ActorData,
  actor: Weights,
  order: EpisodeOrder,
): Episode {
  const { scenario, referenceDesign, stretches } = actorData;
  const { design, noise } = order;
  const random = seededRandom(...order.stream);
  const logitsOf = plainForwardPass(actor);
  const stepHours = stepHoursOf(stretches[0].series);
  const plant = { design, scenario, stepHours };

  const halfFull = { soc: (scenario.battery.minSoc + scenario.battery.maxSoc) / 2 };
  const rows = stretches.reduce((sum, { series }) => sum + lengthOf(series), 0);
  const transitions = new Float32Array(rows * TRANSITION.size);
  const input = new Float32Array(stretches[0].context.columns + PLANT_FEATURE_SIZE);
  const action = new Float64Array(ACTION_SIZE);

  let operatingUsd = 0;
  let at = 0;
  for (const { series, context, firstRow } of stretches) {
    const rollout = startSingleRollout(rules, plant, series);
    for (let row = 0; row < lengthOf(series); row++, at += TRANSITION.size) {
      const state = rollout.state();
      input.set(context.values.subarray(row * context.columns, (row + 1) * context.columns));
      const pvForecast = input[0];
      writePlantFeatures(input, context.columns, state.soc, pvForecast, design, referenceDesign);
      const logits = logitsOf(input);
      for (let part = 0; part < ACTION_SIZE; part++) {
        const explored = actionFromSigmoid(sigmoid(logits[part])) + noise * random.normal();
        action[part] = Math.min(1, Math.max(0, explored));
      }
      const { money, socEnd, outcome } = rollout.play(decisionOf(state, pvForecast, actionAt(action, 0)));
      // The baseline depends on neither the state nor the action, so taking it off changes no policy's rank.
      const baselineUsd = actorData.centreRewards
        ? playInterval(rules, plant, decisionOf(halfFull, pvForecast, CUSTOMARY_ACTION), outcome).money
            .operating
        : 0;
      const reward = money.operating - baselineUsd;
      transitions.set(
        [firstRow + row, state.soc, socEnd, reward, design.pvMw, design.batteryMw, design.batteryMwh],
        at,
      );
      transitions.set(action, at + TRANSITION.action);
      operatingUsd += money.operating;
    }
  }
  return { transitions, operatingUsd, hours: rows * stepHours };
}
