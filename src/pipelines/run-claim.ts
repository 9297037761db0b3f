// How a run takes a folder, and replaces whatever run was there.
import { basename, join } from 'node:path';
import * as Effect from 'effect/Effect';
import { InputError, type SunstackError } from '../effects/errors.js';
import { Files, refuseToOverwrite, sha256, type Output } from '../effects/files.js';
import { MAX_MODEL_BYTES } from '../effects/onnx/model-file.js';
import { Progress } from '../effects/progress.js';
import { checkLooseOutputs, inputAt, refuseCollisions, type Input } from './outputs.js';
import {
  filesOfWorkIn,
  holds,
  lockOutFolder,
  holdsOtherWork,
  RUN_FILES,
  SUMMARY_FILES,
  SWEEP_FILES,
} from './run-folder.js';

/** Where a model goes when a run that trains none takes its folder. */
const REPLACED_MODELS_FOLDER = '.replaced';

const RESERVED_NAMES: readonly string[] = [RUN_FILES, SWEEP_FILES, SUMMARY_FILES].flatMap(
  Object.values<string>,
);

export interface RunFolderRequest {
  readonly out: string;
  /** The files that the finished run will hold. */
  readonly names: readonly string[];
  /** Paths of further outputs, in the folder or elsewhere. */
  readonly extras?: readonly string[];
  /** Never replaced or removed. */
  readonly inputs: readonly Input[];
  /** The hash of the model that the run plays. If that is the folder's own, it stays. */
  readonly playedSha256?: string;
  readonly force: boolean;
  readonly resume?: boolean;
}

export interface RunFolder {
  readonly out: string;
  /** Whether the run carries on from the folder's checkpoint. */
  readonly isResumed: boolean;
  /** Puts the run in the place of any other, in one step. The last output is its summary. */
  readonly commit: (outputs: readonly Output[]) => Effect.Effect<void, SunstackError, Files | Progress>;
}

const refuseEarlierRun = (
  out: string,
  earlier: readonly string[],
): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    const refuse = (message: string): Effect.Effect<never, SunstackError> =>
      Effect.fail(new InputError(`${out} ${message}, or add --force to replace it.`));
    if (yield* holds(out, RUN_FILES.checkpoint))
      yield* refuse('holds an unfinished run. Add --resume to carry it on');
    if ((yield* holds(out, RUN_FILES.result)) || earlier.includes(SWEEP_FILES.summary))
      yield* refuse('already holds a finished run. Choose another --out');
  });

/** Copies the folder's model to safety, unless the new run plays it. Gives whether it is to leave its place. */
const setModelAside = ({
  out,
  playedSha256,
}: RunFolderRequest): Effect.Effect<boolean, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const content = yield* files.read(join(out, RUN_FILES.policy), MAX_MODEL_BYTES);
    const hash = sha256(content);
    if (hash === playedSha256) return false;
    const path = join(out, REPLACED_MODELS_FOLDER, `policy-${hash.slice(0, 10)}.onnx`);
    yield* files.write([{ path, content }]);
    (yield* Progress).notice(`The trained model in ${out} is no part of this run. It is kept as ${path}.`);
    return true;
  });

/** The earlier run's files that the new one neither writes nor needs. */
const staleNames = (
  request: RunFolderRequest,
  written: readonly string[],
): Effect.Effect<string[], SunstackError, Files | Progress> =>
  Effect.flatMap(filesOfWorkIn(request.out), (names) =>
    Effect.filter(names, (name) => {
      if (written.includes(name)) return Effect.succeed(false);
      if (name === RUN_FILES.policy) return setModelAside(request);
      return Effect.map(inputAt(join(request.out, name), request.inputs), (input) => input === undefined);
    }),
  );

/** Locks the folder until the command ends, and checks that the run can go there without losing anything unasked. */
export const claimRunFolder = (request: RunFolderRequest): Effect.Effect<RunFolder, SunstackError, Files> =>
  Effect.gen(function* () {
    const { out, names, extras = [], inputs, force, resume = false } = request;
    const files = yield* Files;
    yield* lockOutFolder(out);
    const earlier = yield* filesOfWorkIn(out);
    const study = Object.values(SUMMARY_FILES).find((name) => earlier.includes(name));
    if (study !== undefined) yield* Effect.fail(holdsOtherWork(out, study));

    const inOut = (name: string): string => join(out, name);
    const { folder } = yield* files.identify(inOut(RUN_FILES.result));
    const isInside = (path: string): Effect.Effect<boolean, SunstackError> =>
      Effect.map(files.identify(path), (identity) => identity.folder === folder);
    const outside = yield* Effect.filter(extras, isInside, { negate: true });
    const inside = [...names.map(inOut), ...extras.filter((path) => !outside.includes(path))];
    yield* refuseCollisions(inside, inputs);
    // A name that another kind of run uses would be taken for that run's file.
    yield* refuseCollisions(
      [...RESERVED_NAMES.filter((name) => !names.includes(name)).map(inOut), ...inside],
      [],
    );

    const isResumed = resume && (yield* holds(out, RUN_FILES.checkpoint));
    const mayReplace = force || isResumed;
    if (!mayReplace) yield* refuseEarlierRun(out, earlier);
    yield* refuseToOverwrite(inside, mayReplace);
    yield* checkLooseOutputs(outside, inputs, force);

    const commit: RunFolder['commit'] = (outputs) =>
      Effect.gen(function* () {
        const own = outputs.filter(({ path }) => !outside.includes(path));
        // The lock keeps other runs out, but not other programs.
        yield* refuseToOverwrite(
          own.map(({ path }) => path),
          mayReplace,
        );
        yield* files.write(
          outputs.filter((output) => !own.includes(output)),
          { replace: force },
        );
        const written = own.map(({ path }) => basename(path));
        if (written.includes(RUN_FILES.policy) && (yield* holds(out, RUN_FILES.policy)))
          (yield* Progress).notice(`Replacing the trained model in ${out}.`);
        yield* files.swap(out, own, yield* staleNames(request, written));
      }).pipe(Effect.uninterruptible);
    return { out, isResumed, commit };
  });
