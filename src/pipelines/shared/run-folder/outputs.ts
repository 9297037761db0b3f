// Checks, made before any work is done, that a command's outputs will destroy nothing.
import { basename, dirname, join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { SunstackError } from '../../../core/validation/errors.js';
import { badInput } from '../../../effects/failures.js';
import { Files, refuseToOverwrite } from '../../../effects/files/files.js';
import { MAX_MODEL_BYTES } from '../../../effects/onnx/model-file.js';
import type { Market } from '../../../effects/user-rules/market.js';
import { sha256 } from '../../../tables/hash.js';
import { pathsOf, type DataSource } from '../options/data-options.js';
import type { ScenarioOptions } from '../options/market-options.js';
import type { PolicySource } from '../policies/choice.js';
import { SHIPPED_MODELS_FOLDER } from '../policies/load-model.js';
import { filesOfWorkIn } from './contents.js';
import { RUN_FILES } from './file-names.js';

export interface Input {
  readonly path: string;
  /** As in "is also a data file". */
  readonly role: string;
}

interface InputOptions extends ScenarioOptions {
  readonly data?: DataSource | readonly DataSource[];
  readonly test?: DataSource | readonly DataSource[];
  readonly policy?: PolicySource;
}

/** Every path that a run's options may name. A preset's name is harmless here, as it leads to no file. */
export function inputsOf(options: InputOptions, market?: Market): Input[] {
  const { data = [], test = [], policy, scenario, rules } = options;
  const named = (role: string, paths: readonly unknown[]): Input[] =>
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
): Effect.Effect<Input[], SunstackError, Files> =>
  Effect.gen(function* () {
    if (typeof policy === 'string') return [];
    const files = yield* Files;
    const found: Input[] = [];
    for (const path of paths) {
      if ((yield* files.identify(path)).file === undefined) continue;
      const bytes = yield* Effect.orElseSucceed(files.read(path, MAX_MODEL_BYTES), () => '');
      if (sha256(bytes) === policy.sha256) found.push({ path, role: 'the policy' });
    }
    return found;
  });

/** The input that is the same file as `path`, under any name. */
export const inputAt = (
  path: string,
  inputs: readonly Input[],
): Effect.Effect<Input | undefined, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const { file } = yield* files.identify(path);
    if (file === undefined) return undefined;
    for (const input of inputs) {
      // An input that cannot be opened is reported by whatever reads it.
      const other = yield* Effect.orElseSucceed(files.identify(input.path), () => undefined);
      if (other?.file === file) return input;
    }
    return undefined;
  });

/** No `--force` lets an output replace an input, another output, or anything but a plain file. */
export const refuseCollisions = (
  outputs: readonly string[],
  inputs: readonly Input[],
): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    const places = new Set<string>();

    for (const path of outputs) {
      const input = yield* inputAt(path, inputs);
      if (input !== undefined)
        yield* badInput(`${path} is also ${input.role} (${input.path}), which writing it would destroy`);
      const { place, isSpecial } = yield* (yield* Files).identify(path);
      if (isSpecial) yield* badInput(`cannot write ${path}: it is not a plain file`);
      if (places.has(place)) yield* badInput(`two outputs would both be written to ${path}`);
      places.add(place);
    }
  });

/** For files that are no part of a run folder. Write them with `replace: force`, in case one appears meanwhile. */
export const checkLooseOutputs = (
  paths: readonly string[],
  inputs: readonly Input[],
  force: boolean,
): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    yield* refuseCollisions(paths, inputs);
    const files = yield* Files;
    for (const path of paths) {
      if ((yield* files.kindOf(path)) !== 'file') continue;
      const { folder } = yield* files.identify(path);
      const parts = (yield* filesOfWorkIn(folder)).map((name) => ({ path: join(folder, name), role: name }));
      if ((yield* inputAt(path, parts)) !== undefined) {
        yield* badInput(
          `${basename(path)} is part of the run in ${dirname(path)}, which writing it would spoil. Choose another place.`,
        );
      }
    }
    yield* refuseToOverwrite(paths, force);
  });
