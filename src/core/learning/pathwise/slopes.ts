import { ACTION_SIZE, actionAt } from '../../market/action.js';
import type { Interval } from '../../market/interval.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Plant } from '../../plant/plant.js';
import type { PlantState } from '../../plant/state.js';
import { decisionOf, playInterval } from '../../simulation/step.js';

/** Slopes are kept for each part of the action, then for the starting state of charge. */
export const SLOPE_SIZE = ACTION_SIZE + 1;

/** How an interval's operating revenue and its final charge move with each input. */
export interface Slopes {
  readonly usd: Float64Array;
  readonly soc: Float64Array;
}

const NUDGE = 1e-5;

/**
 * Writes the slopes of an interval that has been played. They are finite differences of the rule set itself, so
 * any rules can be learned with no second copy of them. `action` holds the interval's action as numbers: it is
 * nudged in place, and put back.
 */
export function writeSlopes(
  rules: RuleSet,
  plant: Plant,
  { decision, outcome, money, socEnd }: Interval,
  action: Float64Array,
  slopes: Slopes,
  offset: number,
): void {
  const write = (input: number, state: PlantState, nudge: number): void => {
    const nudged = playInterval(
      rules,
      plant,
      decisionOf(state, decision.pvForecast, actionAt(action, 0)),
      outcome,
    );
    slopes.usd[offset + input] = (nudged.money.operating - money.operating) / nudge;
    slopes.soc[offset + input] = (nudged.socEnd - socEnd) / nudge;
  };

  // Each nudge points inwards, so that no input leaves its range.
  for (let part = 0; part < ACTION_SIZE; part++) {
    const kept = action[part];
    const nudge = kept > 0.5 ? -NUDGE : NUDGE;
    action[part] = kept + nudge;
    write(part, decision, nudge);
    action[part] = kept;
  }
  const { minSoc, maxSoc } = plant.scenario.battery;
  const socNudge = (2 * decision.soc > minSoc + maxSoc ? -NUDGE : NUDGE) * (maxSoc - minSoc);
  write(ACTION_SIZE, { ...decision, soc: decision.soc + socNudge }, socNudge);
}
