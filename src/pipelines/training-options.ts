import { parseRisk, resampleYears } from '../core/bootstrap.js';
import { isWithin, parseDesignRange, type Design, type DesignRange } from '../core/design.js';
import { seededRandom } from '../core/random.js';
import { ddpgScheduleFor, SCHEDULES, type Schedule } from '../core/ddpg/schedules.js';
import {
  defaultTrainingFor,
  trainingSchema,
  type TrainingOverrides,
  type TrainingSettings,
} from '../core/learning/training-settings.js';
import type { Scenario } from '../core/scenario.js';
import { repeatsHoursOf } from '../core/seen-hours.js';
import { hoursOf, lengthOf, stepHoursOf, type Series } from '../core/series.js';
import { applyOverrides } from '../core/settings.js';
import { trainingPeriodOf } from '../core/training-period.js';
import { accept, InputError } from '../effects/errors.js';
import type { DataFile } from '../effects/tables/data-file.js';
import { sumOver, type Lesson } from './learning/lesson.js';
import { overridesFrom } from './options.js';

const MIN_TRAINING_HOURS = 48;
/** Three years of five-minute data, or thirty-six of hourly. */
const MAX_TRAINING_ROWS = 320_000;

const LEARNER_NAMES = ['pathwise', 'ddpg'] as const;
export type LearnerName = (typeof LEARNER_NAMES)[number];

export interface LearnerOptions {
  readonly learner?: LearnerName;
  /** For `ddpg`: `paper` keeps the paper's own settings, which take hours. */
  readonly schedule?: Schedule;
  /** Each as `pathwise.updates=500` or as an object. */
  readonly training?: readonly (string | TrainingOverrides)[];
}

export interface DesignOptions {
  /** When absent, the design is chosen along with the policy. */
  readonly design?: string | Design;
  /** With `design`, as `5/2/4:25/15/60`: trains one policy for every design in the range. */
  readonly designRange?: string;
  /** Without `design`: `cvar:0.2` chooses the design for the worst fifth of years, in place of the mean. */
  readonly risk?: string;
}

export function resolveRange(
  { designRange, learner }: DesignOptions & LearnerOptions,
  design: Design | undefined,
): DesignRange | undefined {
  if (designRange === undefined) return undefined;
  const range = accept('--design-range', parseDesignRange(designRange));
  if (design === undefined || !isWithin(design, range))
    throw new InputError('--design-range needs a --design that lies within it');
  if (learner === 'ddpg') throw new InputError('--design-range needs the pathwise learner');
  return range;
}

/** @internal */
export function resolveRisk(
  { risk = 'mean', design, learner }: DesignOptions & LearnerOptions,
  series: readonly Series[],
  seed: number,
): Lesson['risk'] {
  const worstShare = accept('--risk', parseRisk(risk));
  if (worstShare === undefined) return undefined;
  if (design !== undefined || learner === 'ddpg')
    throw new InputError('--risk is for size, with the pathwise learner');
  const years = resampleYears(series, seededRandom(seed, 'sizing risk'));
  if (years === undefined)
    throw new InputError('--risk resamples whole years, so --data must cover every season');
  return { years, worstShare };
}

export function checkTrainable(files: readonly DataFile[]): void {
  if (files.length === 0) throw new InputError('--data is needed');
  for (const [index, { path, series }] of files.entries()) {
    if (hoursOf(series) < MIN_TRAINING_HOURS) {
      throw new InputError(
        `${path} has too few hours to train on: ${Number(hoursOf(series).toFixed(2))}, where at least ${MIN_TRAINING_HOURS} are needed`,
      );
    }
    if (series.stepMinutes !== files[0].series.stepMinutes) {
      throw new InputError(
        `${path} has a step of ${series.stepMinutes} minutes and ${files[0].path} of ${files[0].series.stepMinutes}; training files must share one`,
      );
    }
    const same = files.slice(0, index).find((earlier) => repeatsHoursOf(series, trainingPeriodOf(earlier)));
    if (same !== undefined)
      throw new InputError(`${path} repeats hours of ${same.path}, which would count twice`);
  }
  const rows = sumOver(files, ({ series }) => lengthOf(series));
  if (rows > MAX_TRAINING_ROWS) {
    throw new InputError(
      `--data has ${rows} rows, and training takes at most ${MAX_TRAINING_ROWS}. Choose some with --from and --to.`,
    );
  }
}

export function scheduleFrom(source: string, given: unknown): Schedule | undefined {
  const schedule = SCHEDULES.find((each) => each === given);
  if (schedule === undefined && given !== undefined)
    throw new InputError(`${source} must be ${SCHEDULES.join(' or ')}, not ${JSON.stringify(given)}`);
  return schedule;
}

export function resolveSettings(
  options: LearnerOptions,
  series: readonly Series[],
  scenario: Scenario,
  sizing: boolean,
  source = '--training',
): TrainingSettings {
  const { learner = 'pathwise' } = options;
  if (!LEARNER_NAMES.includes(learner))
    throw new InputError(`the learner must be ${LEARNER_NAMES.join(' or ')}, not ${JSON.stringify(learner)}`);
  const schedule = scheduleFrom('the schedule', options.schedule) ?? 'default';
  if (schedule === 'paper' && learner !== 'ddpg')
    throw new InputError('--schedule paper needs --learner ddpg');

  const hours = sumOver(series, hoursOf);
  const job = {
    sizing,
    hours,
    stepHours: stepHoursOf(series[0]),
    exportLimitMw: scenario.connection.exportLimitMw,
  };
  const layers = [
    ...(learner === 'ddpg' ? ddpgScheduleFor(schedule, job) : []),
    ...overridesFrom(source, options.training),
  ];
  return layers.reduce<TrainingSettings>(
    (settings, overrides) => accept(source, applyOverrides(trainingSchema, settings, overrides)),
    defaultTrainingFor(hours),
  );
}
