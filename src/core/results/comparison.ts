import type { LearnerName } from '../learning/learners.js';
import type { Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';
import type { SeedGroup } from './group.js';
import type { Result } from './result.js';

export const COMPARISON_FORMAT_VERSION = 1;

export interface CouplingGroup extends SeedGroup {
  /**
   * Operating revenue with perfect foresight on each data file; absent unless the rules are physical. In the
   * two-settlement market it bounds `lessGain.operating`.
   */
  readonly boundOperating?: readonly number[];
}

export interface CouplingPair {
  readonly design: Design;
  readonly hybrid: CouplingGroup;
  readonly coLocated: CouplingGroup;
}

export interface Comparison extends CouplingPair {
  readonly formatVersion: number;
  readonly command: 'compare';
  readonly rules: string;
  readonly scenario: Scenario;
  readonly learner: LearnerName;
  readonly seeds: readonly number[];
  readonly oversizing: readonly (CouplingPair & { readonly ratio: number })[];
  readonly versions: Result['versions'];
  /** The build that made every run, as the version and a hash of the code. Version 0.1.0 wrote none. */
  readonly build?: string;
}
