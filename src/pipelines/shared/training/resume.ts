import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../../core/validation/errors.js';
import { Files } from '../../../effects/files/files.js';
import { Progress } from '../../../effects/progress.js';
import { holds } from '../run-folder/contents.js';
import { RUN_FILES } from '../run-folder/file-names.js';
import { checkpointText, readCheckpoint, type RunInputs } from './checkpoint.js';

const MS_BETWEEN_CHECKPOINTS = 5000;

export interface Resumption {
  readonly out: string;
  readonly resume: boolean;
  /** Whether the folder had a checkpoint to resume from. */
  readonly isResumed: boolean;
}

/** The state saved in the folder, when resuming. */
export const savedState = <State>(
  { out, resume, isResumed }: Resumption,
  inputs: RunInputs,
): Effect.Effect<State | undefined, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const path = join(out, RUN_FILES.checkpoint);
    if (isResumed) {
      const state = (yield* readCheckpoint(path, inputs)) as State;
      (yield* Progress).notice(`Resuming from ${path}.`);
      return state;
    }
    if (resume) (yield* Progress).notice(`${out} has no checkpoint, so the run starts from the beginning.`);
    return undefined;
  });

/**
 * Gives a function that takes each new state and saves it every few seconds. The checkpoint is brought up
 * to date if the scope is interrupted. It goes in the same step that brings the finished run.
 */
export const checkpointing = <State>(
  out: string,
  inputs: RunInputs,
  first: State,
): Effect.Effect<
  (state: State) => Effect.Effect<void, SunstackError>,
  SunstackError,
  Files | Progress | Scope.Scope
> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const progress = yield* Progress;
    const path = join(out, RUN_FILES.checkpoint);
    let latest = first;
    let dueMs = 0;
    const save = Effect.suspend(() => {
      const startMs = performance.now();
      const content = checkpointText(inputs, latest);
      // A replay buffer is slow to save, so it is saved less often.
      dueMs = startMs + Math.max(MS_BETWEEN_CHECKPOINTS, 50 * (performance.now() - startMs));
      return files.write([{ path, content }]);
    });

    // An interruption that comes as the run is being committed must not bring the checkpoint back.
    const onInterrupt = Effect.whenEffect(
      Effect.andThen(save, () => progress.notice('Stopped. Repeat the command with --resume to carry on.')),
      holds(out, RUN_FILES.checkpoint),
    );
    // Saving at once shows, before the long work, that the folder can be written.
    yield* Effect.acquireRelease(save, (_, exit) =>
      Exit.isInterrupted(exit) ? Effect.ignore(onInterrupt) : Effect.void,
    );
    return (state) =>
      Effect.suspend(() => {
        latest = state;
        return performance.now() > dueMs ? save : Effect.void;
      });
  });
