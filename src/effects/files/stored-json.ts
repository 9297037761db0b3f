import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { NO_SOURCE } from '../../core/validation/checked.js';
import { InputError, type SunstackError } from '../../core/validation/errors.js';
import { readableVersion } from '../../core/validation/format-version.js';
import { isRecord } from '../../core/validation/records.js';
import { validated } from '../failures.js';
import { Files } from './files.js';

const MAX_JSON_BYTES = 200 * MEGABYTE;

export const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Reads one of our own JSON files, of any format version up to `newestVersion`. */
export const readStoredJson = (
  path: string,
  newestVersion: number,
  reviver?: (key: string, value: unknown) => unknown,
): Effect.Effect<Readonly<Record<string, unknown>>, SunstackError, Files> =>
  Effect.gen(function* () {
    const bytes = yield* (yield* Files).read(path, MAX_JSON_BYTES);
    const stored = yield* Effect.try({
      try: () => JSON.parse(new TextDecoder().decode(bytes), reviver) as unknown,
      catch: () => new InputError(`${path} is damaged: it is not valid JSON`),
    });
    const fields = isRecord(stored) ? stored : {};
    yield* validated(NO_SOURCE, readableVersion(path, fields.formatVersion, newestVersion));
    return fields;
  });
