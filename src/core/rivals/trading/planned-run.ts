import { meanActivationHours } from '../../market/activation.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Plant } from '../../plant/plant.js';
import { planHour, type PlannedHour } from '../../simulation/trading-step.js';
import { actionFor, type IntervalPlan } from '../mpc/planned-action.js';

/** The lawful hour that comes closest to a plan. */
export function plannedHourFor(
  rules: RuleSet,
  plant: Plant,
  soc: number,
  pvForecast: number,
  plan: IntervalPlan,
): PlannedHour {
  const expected = {
    pv: pvForecast,
    prices: { energy: 0, reserve: 0, regUp: 0, regDown: 0 },
    activationHours: meanActivationHours(plant.scenario, 1),
  };
  const action = actionFor(rules, { ...plant, stepHours: 1 }, { soc }, pvForecast, expected, plan);
  return planHour(rules, plant, { soc, pvForecast, action });
}
