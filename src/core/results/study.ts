import type { LearnerName } from '../learning/learners.js';
import type { Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';
import type { SeedGroup } from './group.js';
import type { Result } from './result.js';

export const STUDY_FORMAT_VERSION = 1;

export interface StudyGroup extends Partial<SeedGroup> {
  readonly scenario: string;
  readonly settings: Scenario;
  readonly data: string;
  readonly learner: LearnerName;
  /** Absent when the design was chosen. */
  readonly fixedDesign?: Design;
  /** A group with a failed seed has no figures: a median of the survivors would flatter it. */
  readonly complete: boolean;
}

export interface Study {
  readonly formatVersion: number;
  readonly command: 'study';
  readonly name: string;
  readonly seeds: readonly number[];
  readonly groups: readonly StudyGroup[];
  readonly failures: readonly JobFailure[];
  readonly versions: Result['versions'];
  /** The build that made every run, as the version and a hash of the code. Version 0.1.0 wrote none. */
  readonly build?: string;
}

export interface JobFailure {
  readonly job: string;
  readonly reason: string;
}
