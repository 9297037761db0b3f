import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../core/validation/bytes.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { parseDataFile, type DataFile, type ReadOptions } from '../../tables/data-file/data-file.js';
import { attemptAsync } from '../attempt.js';
import { Files } from './files.js';

export const MAX_DATA_BYTES = 500 * MEGABYTE;

export const readDataFile = (
  path: string,
  options?: ReadOptions,
): Effect.Effect<DataFile, SunstackError, Files> =>
  Effect.flatMap(
    Effect.flatMap(Files, (files) => files.read(path, MAX_DATA_BYTES)),
    (bytes) => attemptAsync(() => parseDataFile(path, bytes, options)),
  );
