// What only training can make is copied to safety before a command that does not train takes its folder.
import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { SunstackError } from '../../../core/validation/errors.js';
import { Files } from '../../../effects/files/files.js';
import { Progress } from '../../../effects/progress.js';
import { sha256 } from '../../../tables/hash.js';
import { holdsTrainingResult } from './contents.js';
import { RUN_FILES, SWEEP_FILES } from './file-names.js';

const REPLACED_FOLDER = '.replaced';

/** Gives the folder of the copies. It is named for their contents, so that no other copy is overwritten. */
const copyAside = (
  out: string,
  label: string,
  names: readonly string[],
): Effect.Effect<string, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const contents = yield* Effect.forEach(names, (name) => files.read(join(out, name), Infinity));
    const hash = sha256(contents.map(sha256).join());
    const folder = join(out, REPLACED_FOLDER, `${label}-${hash.slice(0, 10)}`);
    yield* files.write(names.map((name, index) => ({ path: join(folder, name), content: contents[index] })));
    return folder;
  });

/** `earlier` names the work in the folder, and `leaving` the part of it that is about to be removed or overwritten. */
export const setTrainingAside = (
  out: string,
  earlier: readonly string[],
  leaving: readonly string[],
): Effect.Effect<void, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const { policy, history, result, checkpoint } = RUN_FILES;
    const ofModel = earlier.filter((name) => name === policy || name === history);
    if (leaving.includes(result) && (yield* holdsTrainingResult(out))) {
      const others: readonly string[] = [checkpoint, ...Object.values(SWEEP_FILES)];
      const ofRun = earlier.filter((name) => !others.includes(name));
      notice(`The training run in ${out} is replaced. It is kept in ${yield* copyAside(out, 'run', ofRun)}.`);
    } else if (ofModel.some((name) => leaving.includes(name))) {
      const folder = yield* copyAside(out, 'model', ofModel);
      notice(`The trained model in ${out} is no part of this run. It is kept in ${folder}.`);
    }
    if (leaving.includes(checkpoint)) {
      const folder = yield* copyAside(out, 'unfinished', [checkpoint]);
      notice(
        `The unfinished run in ${out} is kept in ${folder}. To carry it on, repeat its command with --resume and that folder as --out.`,
      );
    }
  });
