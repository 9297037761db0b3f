import type { LearnerName } from '../learning/learners.js';
import type { Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Group } from './group.js';
import type { Result } from './result.js';

export const COMPARISON_FORMAT_VERSION = 1;

export interface Side extends Group {
  /** Operating revenue with perfect foresight on each data file; absent unless the rules are physical. */
  readonly boundOperating?: readonly number[];
}

export interface Pair {
  readonly design: Design;
  readonly hybrid: Side;
  readonly coLocated: Side;
}

export interface Comparison extends Pair {
  readonly formatVersion: number;
  readonly command: 'compare';
  readonly rules: string;
  readonly scenario: Scenario;
  readonly learner: LearnerName;
  readonly seeds: readonly number[];
  readonly oversizing: readonly (Pair & { readonly ratio: number })[];
  readonly versions: Result['versions'];
  /** The build that made every run, as the version and a hash of the code. Version 0.1.0 wrote none. */
  readonly build?: string;
}
