// Checks, made before any work is done, that a command's outputs will destroy nothing.
import { basename, dirname, join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { SunstackError } from '../../../core/validation/errors.js';
import { badInput } from '../../../effects/failures.js';
import { Files, refuseToOverwrite } from '../../../effects/files/files.js';
import { filesOfWorkIn } from './contents.js';

export interface InputFile {
  readonly path: string;
  /** As in "is also a data file". */
  readonly role: string;
}

/** The input that is the same file as `path`, under any name. */
export const inputAt = (
  path: string,
  inputs: readonly InputFile[],
): Effect.Effect<InputFile | undefined, SunstackError, Files> =>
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
  inputs: readonly InputFile[],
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
  inputs: readonly InputFile[],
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
