import { readFile, realpath } from 'node:fs/promises';
import { createRequire, register } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as Effect from 'effect/Effect';
import type { RuleSet } from '../../core/market/rule-set.js';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf, RunError, type SunstackError } from '../../core/validation/errors.js';
import { sha256 } from '../../tables/hash.js';
import { attemptAsync } from '../attempt.js';
import { badInput } from '../failures.js';
import { Files } from '../files/files.js';
import { builtFile } from '../package.js';
import { checkRuleSet } from './check.js';
import { filesOfRules, type RulesFile } from './imports.js';
import { RULES_PARAMETER } from './module-hook.js';

const MAX_MODULE_BYTES = 10 * MEGABYTE;

export interface RulesModule {
  /** Absolute. */
  readonly path: string;
  /** The module's hash. If it imports other files, a `+` and their hash follow. */
  readonly sha256: string;
  /** The module, and then what it imports. */
  readonly files: readonly RulesFile[];
}

let hasHook = false;
/** The hash, by path, of each file that this thread has loaded and cannot load again. */
const loadedForGood = new Map<string, string>();

/** Sees to it that the code about to be loaded is the code that was hashed. */
async function prepareToLoad(files: readonly RulesFile[]): Promise<void> {
  const { cache } = createRequire(import.meta.url);
  for (const { path, sha256: hash, canReload } of files) {
    if ((await readFile(path).then(sha256, () => undefined)) !== hash)
      throw new RunError(`${path} changed while its rules were in use`);
    if (canReload) Reflect.deleteProperty(cache, path);
    else if ((loadedForGood.get(path) ?? hash) === hash) loadedForGood.set(path, hash);
    else throw new InputError(`${path} has changed, and Node cannot load it twice. Restart this program.`);
  }
}

/** Imports a user's rules. The file is code, and runs with all the rights of this process. */
export async function importRules({ path, sha256: hash, files }: RulesModule): Promise<RuleSet> {
  if (!hasHook) register(builtFile('effects/user-rules/module-hook.js'));
  hasHook = true;
  await prepareToLoad(files);
  // The hash in the address makes a long-lived process load a file again once it has changed.
  const address = `${pathToFileURL(files[0].path).href}?${RULES_PARAMETER}=${sha256(hash)}`;
  const loaded = (await import(address).catch((cause: unknown) => {
    throw new InputError(`${path} could not be loaded: ${messageOf(cause).split('\n')[0]}`);
  })) as Record<string, unknown>;
  return checkRuleSet(path, loaded.default ?? loaded.rules);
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
