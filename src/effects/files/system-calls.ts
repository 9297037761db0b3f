import * as fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import * as Effect from 'effect/Effect';
import { InputError, messageOf, RunError, type SunstackError } from '../../core/validation/errors.js';

const PATH_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'part of the path is a file, not a folder',
  ELOOP: 'its symbolic links form a loop',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
};

export const codeOf = (cause: unknown): string => (cause as NodeJS.ErrnoException | undefined)?.code ?? '';

/** One of our errors, which names the path and the cause. A fault in the path is the user's to mend. */
function diskError(verb: string, path: string, cause: unknown): SunstackError {
  if (cause instanceof InputError || cause instanceof RunError) return cause;
  const fault = PATH_FAULTS[codeOf(cause)] as string | undefined;
  const message = `cannot ${verb} ${path}: ${fault ?? messageOf(cause)}`;
  return fault === undefined ? new RunError(message, { cause }) : new InputError(message, { cause });
}

/** A call to the disk, which fails as "cannot VERB PATH: why". */
export const onDisk = <T>(
  verb: string,
  path: string,
  call: () => Promise<T>,
): Effect.Effect<T, SunstackError> =>
  Effect.tryPromise({ try: call, catch: (cause) => diskError(verb, path, cause) });

/** One step of a write of several files, which must say which of them failed. */
export async function writeStep(path: string, step: () => Promise<void>): Promise<void> {
  try {
    await step();
  } catch (cause) {
    throw diskError('write', path, cause);
  }
}

/** Gives nothing, rather than an error, if the call's path does not exist. */
export async function unlessAbsent<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (cause) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(cause))) return undefined;
    throw cause;
  }
}

/** Windows, and its shares on any system, give these while a virus scanner or an indexer has the file open. */
const TRANSIENT_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_PAUSES_MS = [10, 20, 40, 80, 150, 300, 400, 500, 500, 1000, 1000, 1000];

async function retrying(call: () => Promise<void>): Promise<void> {
  for (const pauseMs of RETRY_PAUSES_MS) {
    try {
      return await call();
    } catch (cause) {
      if (!TRANSIENT_CODES.includes(codeOf(cause))) throw cause;
      await sleep(pauseMs);
    }
  }
  return call();
}

export const rename = (from: string, to: string): Promise<void> => retrying(() => fs.rename(from, to));

/** Removes a file or a link, if there is one. */
export const removeFile = (path: string): Promise<void> => retrying(() => unlessAbsent(fs.unlink(path)));

export const removeTree = (path: string): Promise<void> =>
  retrying(() => fs.rm(path, { recursive: true, force: true }));
