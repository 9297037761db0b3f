import { realpath } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../core/validation/bytes.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { sha256 } from '../../tables/hash.js';
import { attemptAsync } from '../attempt.js';
import { badInput } from '../failures.js';
import { Files } from '../files/files.js';
import { filesOfRules, type RulesFile } from './imports.js';

const MAX_MODULE_BYTES = 10 * MEGABYTE;

export interface RulesModule {
  /** Absolute. */
  readonly path: string;
  /** The module's hash. If it imports other files, a `+` and their hash follow. */
  readonly sha256: string;
  /** The module, and then what it imports. */
  readonly files: readonly RulesFile[];
}

/** Files are named from the module or from their package, so moving the whole folder changes nothing. */
function hashOf([entry, ...imports]: readonly RulesFile[]): string {
  const lines = imports.map((file) => {
    const name = relative(dirname(entry.path), file.path).replaceAll('\\', '/');
    return `${name.replace(/^.*node_modules\//, '')} ${file.sha256}`;
  });
  return imports.length === 0 ? entry.sha256 : `${entry.sha256}+${sha256(lines.sort().join('\n'))}`;
}

export const findRulesModule = (path: string): Effect.Effect<RulesModule, SunstackError, Files> =>
  Effect.gen(function* () {
    const disk = yield* Files;
    if ((yield* disk.kindOf(path)) !== 'file') {
      return yield* badInput(`--rules ${path} is not physical, published, or the path of a module`);
    }
    // A file that is too large or cannot be read is refused before any of it runs.
    yield* disk.read(path, MAX_MODULE_BYTES);
    const files = yield* filesOfRules(yield* attemptAsync(() => realpath(path)));
    return { path: resolve(path), sha256: hashOf(files), files };
  });
