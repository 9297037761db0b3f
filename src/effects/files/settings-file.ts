import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf, type SunstackError } from '../../core/validation/errors.js';
import { decodeText } from '../../tables/sheets/text.js';
import { attempt, attemptAsync } from '../attempt.js';
import { Files } from './files.js';

const MAX_SETTINGS_BYTES = MEGABYTE;

/** Reads JSON or YAML. YAML holds JSON, and unlike `JSON.parse` it refuses a key that is given twice. */
export const readSettingsFile = (path: string): Effect.Effect<unknown, SunstackError, Files> =>
  Effect.gen(function* () {
    const bytes = yield* (yield* Files).read(path, MAX_SETTINGS_BYTES);
    const { parse } = yield* attemptAsync(() => import('yaml'));
    const text = yield* attempt(() => decodeText(path, bytes));
    return yield* Effect.try({
      try: (): unknown => parse(text, { logLevel: 'error' }),
      catch: (cause) =>
        new InputError(
          `${path} is not valid JSON or YAML: ${messageOf(cause).split('\n')[0].replace(/:$/, '')}`,
        ),
    });
  });
