import type { RuleSet } from '../market/rule-set.js';
import type { Design } from '../plant/design.js';
import type { Plant } from '../plant/plant.js';
import type { Scenario } from '../scenario/scenario.js';
import { stepHoursOf, type Series } from '../series/series.js';

/** A plant in a market. */
export interface Setup {
  readonly rules: RuleSet;
  readonly scenario: Scenario;
  readonly design: Design;
  /** Present when activations are drawn at random instead of taken at their means. */
  readonly activationSeed?: number;
}

export const plantFor = ({ design, scenario }: Setup, series: Series): Plant => ({
  design,
  scenario,
  stepHours: stepHoursOf(series),
});
