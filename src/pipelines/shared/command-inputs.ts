import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { SunstackError } from '../../core/validation/errors.js';
import { Files } from '../../effects/files/files.js';
import { MAX_MODEL_BYTES } from '../../effects/onnx/model-file.js';
import type { LoadedMarket } from '../../effects/user-rules/market.js';
import { sha256 } from '../../tables/hash.js';
import { pathsOf, type DataSource } from './options/data-options.js';
import type { ScenarioOptions } from './options/market-options.js';
import type { PolicySource } from './policies/choice.js';
import { SHIPPED_MODELS_FOLDER } from './policies/load-model.js';
import { RUN_FILES } from './run-folder/file-names.js';
import type { InputFile } from './run-folder/outputs.js';

interface InputOptions extends ScenarioOptions {
  readonly data?: DataSource | readonly DataSource[];
  readonly test?: DataSource | readonly DataSource[];
  readonly policy?: PolicySource;
}

/** Every path that a run's options may name. A preset's name is harmless here, as it leads to no file. */
export function inputsOf(options: InputOptions, market?: LoadedMarket): InputFile[] {
  const { data = [], test = [], policy, scenario, rules } = options;
  const named = (role: string, paths: readonly unknown[]): InputFile[] =>
    paths.filter((path) => typeof path === 'string').map((path) => ({ path, role }));
  const models =
    typeof policy === 'string'
      ? [policy, join(policy, RUN_FILES.policy), join(SHIPPED_MODELS_FOLDER, `${policy}.onnx`)]
      : [];
  return [
    ...named('a data file', [...pathsOf(data), ...pathsOf(test)]),
    ...named('the policy', models),
    ...named('the scenario', [scenario]),
    ...named('part of the rules', [rules, ...(market?.rulesModule?.files ?? []).map(({ path }) => path)]),
  ];
}

/** A policy that was loaded beforehand has no path, so its file is known among `paths` by its contents. */
export const filesOfLoadedPolicy = (
  policy: PolicySource,
  paths: readonly string[],
): Effect.Effect<InputFile[], SunstackError, Files> =>
  Effect.gen(function* () {
    if (typeof policy === 'string') return [];
    const files = yield* Files;
    const found: InputFile[] = [];
    for (const path of paths) {
      if ((yield* files.identify(path)).file === undefined) continue;
      const bytes = yield* Effect.orElseSucceed(files.read(path, MAX_MODEL_BYTES), () => '');
      if (sha256(bytes) === policy.sha256) found.push({ path, role: 'the policy' });
    }
    return found;
  });
