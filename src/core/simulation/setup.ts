import type { RuleSet } from '../market/rule-set.js';
import type { Design } from '../plant/design.js';
import type { Plant } from '../plant/plant.js';
import type { Scenario } from '../scenario/scenario.js';
import { stepHoursOf, type Series } from '../series/series.js';

/** A plant, and the market that it is played in. */
export interface PlantSetup {
  readonly rules: RuleSet;
  readonly scenario: Scenario;
  readonly design: Design;
  /** Present when activations are drawn at random instead of taken at their means. */
  readonly activationSeed?: number;
}

export const plantFor = ({ design, scenario }: PlantSetup, series: Series): Plant => ({
  design,
  scenario,
  stepHours: stepHoursOf(series),
});
