import * as fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, type SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import { badInput } from '../failures.js';
import { alreadyExists, writeThroughDrafts, type Output } from './drafts.js';
import { lockFolder, type FolderLock } from './folder-lock.js';
import { pathToRead, settleSwap, swapFiles } from './folder-swap.js';
import { identify, type Identity } from './identity.js';
import { naming, removeFile, unlessAbsent } from './system-calls.js';

export type PathKind = 'file' | 'folder' | 'absent';

export class Files extends Context.Tag('sunstack/Files')<
  Files,
  {
    readonly kindOf: (path: string) => Effect.Effect<PathKind, SunstackError>;
    readonly read: (path: string, maxBytes: number) => Effect.Effect<Uint8Array, SunstackError>;
    readonly identify: (path: string) => Effect.Effect<Identity, SunstackError>;
    /**
     * Writes every file beside its place first, and only then moves them all in, in order. With `replace: false`
     * it fails if a name is taken, however lately.
     */
    readonly write: (
      outputs: readonly Output[],
      options?: { readonly replace: boolean },
    ) => Effect.Effect<void, SunstackError>;
    /** Keeps other commands out of a folder until this one ends, and ends any swap that a kill cut short there. */
    readonly lock: (folder: string) => Effect.Effect<void, SunstackError>;
    /** Locks a folder, and in one step writes some of its files and removes others. The last output is the summary. */
    readonly swap: (
      folder: string,
      outputs: readonly Output[],
      removedNames: readonly string[],
    ) => Effect.Effect<void, SunstackError>;
    readonly list: (folder: string) => Effect.Effect<string[], SunstackError>;
    readonly remove: (path: string) => Effect.Effect<void, SunstackError>;
  }
>() {}

async function kindOf(path: string): Promise<PathKind> {
  const stats = await unlessAbsent(fs.stat(await pathToRead(path)));
  return stats === undefined ? 'absent' : stats.isDirectory() ? 'folder' : 'file';
}

async function read(path: string, maxBytes: number): Promise<Uint8Array> {
  const tooLarge = new InputError(`${path} is larger than the limit of ${maxBytes / MEGABYTE} MB`);
  const file = await fs.open(await pathToRead(path));
  try {
    const stats = await file.stat();
    if (stats.size > maxBytes) throw tooLarge;
    if (stats.isFile()) return await file.readFile();
    // A pipe does not know its size, so it is counted as it comes.
    const pieces: Buffer[] = [];
    let size = 0;
    for await (const piece of file.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
      if ((size += piece.length) > maxBytes) throw tooLarge;
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  } finally {
    await file.close();
  }
}

/** The files of one command, which holds its locks until the layer is closed. */
export const FilesLive: Layer.Layer<Files> = Layer.scoped(
  Files,
  Effect.gen(function* () {
    const locks = new Map<string, FolderLock>();
    yield* Effect.addFinalizer(() =>
      Effect.forEach([...locks.values()].reverse(), ({ release }) => Effect.promise(release)),
    );
    const lock = async (folder: string): Promise<void> => {
      const held = locks.get(resolve(folder));
      if (held !== undefined) return held.confirm();
      locks.set(resolve(folder), await lockFolder(folder));
      await settleSwap(resolve(folder));
    };
    const changing = (work: () => Promise<void>): Effect.Effect<void, SunstackError> =>
      Effect.uninterruptible(attemptAsync(work));

    return Files.of({
      kindOf: (path) => attemptAsync(() => naming('open', path, () => kindOf(path))),
      read: (path, maxBytes) => attemptAsync(() => naming('read', path, () => read(path, maxBytes))),
      identify: (path) => attemptAsync(() => naming('open', path, () => identify(path))),
      write: (outputs, { replace } = { replace: true }) =>
        changing(async () => {
          for (const { path } of outputs) await locks.get(resolve(dirname(path)))?.confirm();
          await writeThroughDrafts(outputs, replace);
        }),
      lock: (folder) => changing(() => naming('write in', folder, () => lock(folder))),
      swap: (folder, outputs, removedNames) =>
        changing(() =>
          naming('write in', folder, async () => {
            await lock(folder);
            await swapFiles(resolve(folder), outputs, removedNames);
          }),
        ),
      list: (folder) =>
        attemptAsync(() => naming('read', folder, async () => (await fs.readdir(folder)).sort())),
      remove: (path) => attemptAsync(() => naming('remove', path, () => removeFile(path))),
    });
  }),
);

/** Fails, before any work is done, if writing to one of the paths would lose something unasked. */
export const refuseToOverwrite = (
  paths: readonly string[],
  force: boolean,
): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    for (const path of paths) {
      const kind = yield* files.kindOf(path);
      if (kind === 'folder') yield* badInput(`cannot write ${path}: it is a folder`);
      if (kind === 'file' && !force) yield* Effect.fail(alreadyExists(path));
    }
  });

/** A new folder that is removed, with all it holds, when the scope closes. */
export const temporaryFolder: Effect.Effect<string, SunstackError, Scope.Scope> = Effect.acquireRelease(
  attemptAsync(() => fs.mkdtemp(join(tmpdir(), 'sunstack-'))),
  (folder) => Effect.promise(() => fs.rm(folder, { recursive: true, force: true })),
);
