import type { Action } from '../../market/action.js';
import type { Dispatch, Interval, Outcome } from '../../market/interval.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Bids } from '../../plant/bids.js';
import type { Plant } from '../../plant/plant.js';
import type { PlantState } from '../../plant/state.js';
import { decisionOf, playInterval } from '../../simulation/step.js';

const HALVINGS = 24;

/** Where, from 0 to 1, a rising function comes closest to `target`. */
function fractionReaching(target: number, reached: (fraction: number) => number): number {
  if (reached(0) >= target - 1e-9) return 0;
  if (reached(1) <= target + 1e-9) return 1;
  let [low, high] = [0, 1];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (reached(middle) < target) low = middle;
    else high = middle;
  }
  return low;
}

export interface IntervalPlan {
  readonly bids: Bids;
  readonly dispatch: Pick<Dispatch, 'chargeMw' | 'dischargeMw' | 'activationChargeMwh'>;
}

/** What each part of the action controls, in the order in which the rules use them. */
const CONTROLS: readonly (readonly [keyof Action, (plan: IntervalPlan) => number])[] = [
  ['reserve', ({ bids }) => bids.reserveMw],
  ['regUp', ({ bids }) => bids.regUpMw],
  ['regDown', ({ bids }) => bids.regDownMw],
  ['energy', ({ bids }) => bids.energyMw],
  ['swap', ({ dispatch }) => dispatch.dischargeMw - dispatch.chargeMw],
  ['absorb', ({ dispatch }) => dispatch.activationChargeMwh],
];

/** The battery always covers a gap in PV; swap then trims its charge to the plan's. */
const IDLE: Action = { energy: 0, reserve: 0, regUp: 0, regDown: 0, imbalance: 1, absorb: 0, swap: 0 };

/** The action that comes closest to a plan if the forecast comes true, found by asking the rules themselves. */
export function actionFor(
  rules: RuleSet,
  plant: Plant,
  state: PlantState,
  pvForecast: number,
  expected: Outcome,
  plan: IntervalPlan,
): Action {
  const played = (action: Action): Interval =>
    playInterval(rules, plant, decisionOf(state, pvForecast, action), expected);
  return CONTROLS.reduce(
    (sofar, [part, measure]) => ({
      ...sofar,
      [part]: fractionReaching(measure(plan), (fraction) => measure(played({ ...sofar, [part]: fraction }))),
    }),
    IDLE,
  );
}
