import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import { InputError, type SunstackError } from '../../../core/validation/errors.js';
import { badInput } from '../../../effects/failures.js';
import { nameDraftedBy } from '../../../effects/files/drafts.js';
import { Files } from '../../../effects/files/files.js';
import { RUN_FILES, SUMMARY_FILES } from './file-names.js';

/** Files that are written one at a time, and only under the folder's lock. */
const WRITTEN_SINGLY: readonly (string | undefined)[] = [
  RUN_FILES.checkpoint,
  RUN_FILES.report,
  ...Object.values(SUMMARY_FILES),
];

/** Keeps other commands out of the folder until this one ends, and clears up after any that was killed there. */
export const lockOutFolder = (folder: string): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    if (folder === '') yield* badInput('--out must name a folder');
    if ((yield* files.kindOf(folder)) === 'file') yield* badInput(`--out ${folder} is a file, not a folder`);
    yield* files.lock(folder);
    for (const name of yield* files.list(join(folder)))
      if (WRITTEN_SINGLY.includes(nameDraftedBy(name))) yield* files.remove(join(folder, name));
  });

export const holdsOtherWork = (folder: string, name: string): InputError =>
  new InputError(`${folder} holds other work (${name}). Choose another --out.`);
