import * as Effect from 'effect/Effect';
import { sumOver } from '../../../core/math/lists.js';
import { repeatsHoursOf } from '../../../core/seen-hours/seen-hours.js';
import { trainingPeriodOf } from '../../../core/seen-hours/training-period.js';
import { hoursOf, lengthOf } from '../../../core/series/series.js';
import type { InputError } from '../../../core/validation/errors.js';
import { badInput } from '../../../effects/failures.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';

const MIN_TRAINING_HOURS = 48;

/** Three years of five-minute data, or thirty-six of hourly. */
const MAX_TRAINING_ROWS = 320_000;

export const checkTrainable = (files: readonly DataFile[]): Effect.Effect<void, InputError> =>
  Effect.gen(function* () {
    if (files.length === 0) yield* badInput('--data is needed');
    for (const [index, { path, series }] of files.entries()) {
      if (hoursOf(series) < MIN_TRAINING_HOURS) {
        yield* badInput(
          `${path} has too few hours to train on: ${Number(hoursOf(series).toFixed(2))}, where at least ${MIN_TRAINING_HOURS} are needed`,
        );
      }
      if (series.stepMinutes !== files[0].series.stepMinutes) {
        yield* badInput(
          `${path} has a step of ${series.stepMinutes} minutes and ${files[0].path} of ${files[0].series.stepMinutes}; training files must share one`,
        );
      }
      const same = files.slice(0, index).find((earlier) => repeatsHoursOf(series, trainingPeriodOf(earlier)));
      if (same !== undefined)
        yield* badInput(`${path} repeats hours of ${same.path}, which would count twice`);
    }
    const rows = sumOver(files, ({ series }) => lengthOf(series));
    if (rows > MAX_TRAINING_ROWS) {
      yield* badInput(
        `--data has ${rows} rows, and training takes at most ${MAX_TRAINING_ROWS}. Choose some with --from and --to.`,
      );
    }
  });
