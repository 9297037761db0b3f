import { readFile } from 'node:fs/promises';
import { createRequire, register } from 'node:module';
import { parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as Effect from 'effect/Effect';
import type { RuleSet } from '../../core/market/rule-set.js';
import { checkRuleSet } from '../../core/simulation/check-rule-set.js';
import { InputError, messageOf, type SunstackError } from '../../core/validation/errors.js';
import { sha256 } from '../../tables/hash.js';
import { attempt } from '../attempt.js';
import { badInput, runFailure } from '../failures.js';
import { builtFile } from '../package.js';
import { toPromise } from '../to-promise.js';
import type { RulesFile } from './imports.js';
import type { RulesModule } from './module.js';
import { RULES_PARAMETER } from './module-hook.js';

let hasHook = false;
/** The hash, by path, of each file that this thread has loaded and cannot load again. */
const loadedForGood = new Map<string, string>();

function registerHook(): void {
  if (!hasHook) register(builtFile('effects/user-rules/module-hook.js'));
  hasHook = true;
}

/** Sees to it that the file about to be loaded is the one that was hashed. It reads the real disk, as Node will. */
const prepareToLoad = ({ path, sha256: hash, canReload }: RulesFile): Effect.Effect<void, SunstackError> =>
  Effect.gen(function* () {
    const hashNow = yield* Effect.promise(() => readFile(path).then(sha256, () => undefined));
    if (hashNow !== hash) return yield* runFailure(`${path} changed while its rules were in use`);
    if (canReload) Reflect.deleteProperty(createRequire(import.meta.url).cache, path);
    else if ((loadedForGood.get(path) ?? hash) === hash) loadedForGood.set(path, hash);
    else return yield* badInput(`${path} has changed, and Node cannot load it twice. Restart this program.`);
  });

/** Imports a user's rules. The file is code, and runs with all the rights of this process. */
export const loadRules = ({
  path,
  sha256: hash,
  files,
}: RulesModule): Effect.Effect<RuleSet, SunstackError> =>
  Effect.gen(function* () {
    yield* attempt(registerHook);
    yield* Effect.forEach(files, prepareToLoad);
    // The hash in the address makes a long-lived process load a file again once it has changed.
    const address = `${pathToFileURL(files[0].path).href}?${RULES_PARAMETER}=${sha256(hash)}`;
    const loaded = yield* Effect.tryPromise({
      try: () => import(address) as Promise<Record<string, unknown>>,
      catch: (cause) => new InputError(`${path} could not be loaded: ${messageOf(cause).split('\n')[0]}`),
    });
    return yield* attempt(() => checkRuleSet(path, loaded.default ?? loaded.rules, parse(path).name));
  });

/** For a worker thread, which runs no pipeline. */
export const importRules = (module: RulesModule): Promise<RuleSet> => toPromise(loadRules(module));
