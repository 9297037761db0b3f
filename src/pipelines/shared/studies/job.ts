import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { DdpgSchedule } from '../../../core/learning/ddpg/schedules.js';
import type { LearnerName } from '../../../core/learning/learners.js';
import type { TrainingOverrides } from '../../../core/learning/settings.js';
import type { Design } from '../../../core/plant/design.js';
import type { Scenario } from '../../../core/scenario/scenario.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { Device } from '../../../effects/device.js';
import { Files } from '../../../effects/files/files.js';
import { sha256 } from '../../../tables/hash.js';
import type { DataOptions } from '../options/data-options.js';
import { RUN_FILES, safeName } from '../run-folder/file-names.js';
import type { TrainOptions } from '../training/problem.js';

export interface JobFile {
  readonly name: string;
  readonly sha256: string;
}

/** Everything that decides one run's result, and no path: the same job is the same on any machine. */
export interface JobSpec extends DataOptions {
  /** The build of Sunstack, so that one build's results never stand for another's. */
  readonly build: string;
  readonly scenario: Scenario;
  /** The hash of a user's own rules, with all that they import. */
  readonly rules?: string;
  readonly data: JobFile;
  readonly test: readonly JobFile[];
  readonly design?: Design;
  readonly learner: LearnerName;
  readonly schedule?: DdpgSchedule;
  readonly training: readonly (string | TrainingOverrides)[];
  readonly seed: number;
}

export interface Job {
  /** Readable, and ends in a hash of the spec, so a job that has changed is a new job. */
  readonly id: string;
  readonly spec: JobSpec;
  /** Where the spec's files are on this machine: the data, then each test. */
  readonly paths: readonly string[];
  readonly rulesPath?: string;
}

export const jobId = (label: string, spec: JobSpec): string =>
  `${safeName(label)}-seed-${spec.seed}-${sha256(JSON.stringify(spec)).slice(0, 10)}`;

export const jobFolder = (out: string, { id }: Pick<Job, 'id'>): string => join(out, 'jobs', id);

export const isFinished = (out: string, job: Job): Effect.Effect<boolean, SunstackError, Files> =>
  Effect.flatMap(Files, (files) =>
    Effect.map(files.kindOf(join(jobFolder(out, job), RUN_FILES.result)), (kind) => kind === 'file'),
  );

/** Each data file's path on this machine, with the hash that the job was planned on. */
export const dataFilesOf = ({ spec, paths }: Job): [path: string, sha256: string][] =>
  [spec.data, ...spec.test].map((file, index) => [paths[index], file.sha256]);

/** Field by field, so that a spec from a queue can set nothing else: above all, no module to load. */
export const trainOptionsFor = (
  { spec, paths: [data, ...test], rulesPath }: Job,
  out: string,
  device: Device | undefined,
  threads?: number,
): TrainOptions => ({
  data,
  test,
  out,
  device,
  threads,
  set: [spec.scenario],
  rules: rulesPath,
  design: spec.design,
  learner: spec.learner,
  schedule: spec.schedule,
  training: spec.training,
  seed: spec.seed,
  from: spec.from,
  to: spec.to,
  timezone: spec.timezone,
  dateOrder: spec.dateOrder,
  // A job's folder is its own, and whatever a dead try left there is carried on or replaced.
  resume: true,
  force: true,
});
