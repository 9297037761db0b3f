import * as fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import { MEGABYTE } from '../../core/validation/bytes.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import { badInput } from '../failures.js';
import { alreadyExists, writeThroughDrafts, type OutputFile } from './drafts.js';
import { lockFolder, type FolderLock } from './folder-lock.js';
import { pathToRead, settleSwap, swapFiles } from './folder-swap.js';
import { identify, type PathIdentity } from './identity.js';
import { onDisk, removeFile, unlessAbsent } from './system-calls.js';

export type PathKind = 'file' | 'folder' | 'absent';

export class Files extends Context.Tag('sunstack/Files')<
  Files,
  {
    readonly kindOf: (path: string) => Effect.Effect<PathKind, SunstackError>;
    readonly read: (path: string, maxBytes: number) => Effect.Effect<Uint8Array, SunstackError>;
    readonly identify: (path: string) => Effect.Effect<PathIdentity, SunstackError>;
    /**
     * Writes every file beside its place first, and only then moves them all in, in order. With `replace: false`
     * it fails if a name is taken, however lately.
     */
    readonly write: (
      outputs: readonly OutputFile[],
      options?: { readonly replace: boolean },
    ) => Effect.Effect<void, SunstackError>;
    /** Keeps other commands out of a folder until this one ends, and ends any swap that a kill cut short there. */
    readonly lock: (folder: string) => Effect.Effect<void, SunstackError>;
    /** Locks a folder, and in one step writes some of its files and removes others. The last output is the summary. */
    readonly swap: (
      folder: string,
      outputs: readonly OutputFile[],
      removedNames: readonly string[],
    ) => Effect.Effect<void, SunstackError>;
    readonly list: (folder: string) => Effect.Effect<string[], SunstackError>;
    readonly remove: (path: string) => Effect.Effect<void, SunstackError>;
    /** A new folder that is removed, with all it holds, when the scope closes. */
    readonly temporaryFolder: Effect.Effect<string, SunstackError, Scope.Scope>;
  }
>() {}

async function kindOf(path: string): Promise<PathKind> {
  const stats = await unlessAbsent(fs.stat(await pathToRead(path)));
  return stats === undefined ? 'absent' : stats.isDirectory() ? 'folder' : 'file';
}

/** Gives nothing if the file is larger than the limit. */
async function readUpTo(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
  const file = await fs.open(await pathToRead(path));
  try {
    const stats = await file.stat();
    if (stats.size > maxBytes) return undefined;
    if (stats.isFile()) return await file.readFile();
    // A pipe does not know its size, so it is counted as it comes.
    const pieces: Buffer[] = [];
    let size = 0;
    for await (const piece of file.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
      if ((size += piece.length) > maxBytes) return undefined;
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  } finally {
    await file.close();
  }
}

const read = (path: string, maxBytes: number): Effect.Effect<Uint8Array, SunstackError> =>
  Effect.flatMap(
    onDisk('read', path, () => readUpTo(path, maxBytes)),
    (bytes) =>
      bytes === undefined
        ? badInput(`${path} is larger than the limit of ${maxBytes / MEGABYTE} MB`)
        : Effect.succeed(bytes),
  );

const temporaryFolder = Effect.acquireRelease(
  attemptAsync(() => fs.mkdtemp(join(tmpdir(), 'sunstack-'))),
  (folder) => Effect.promise(() => fs.rm(folder, { recursive: true, force: true })),
);

/** The files of one command, which holds its locks until the layer is closed. */
export const FilesLive: Layer.Layer<Files> = Layer.scoped(
  Files,
  Effect.gen(function* () {
    const locks = new Map<string, FolderLock>();
    yield* Effect.addFinalizer(() => Effect.forEach([...locks.values()].reverse(), ({ release }) => release));
    const lock = (folder: string): Effect.Effect<void, SunstackError> =>
      Effect.gen(function* () {
        const held = locks.get(resolve(folder));
        if (held !== undefined) return yield* onDisk('write in', folder, held.confirm);
        locks.set(resolve(folder), yield* lockFolder(folder));
        yield* onDisk('write in', folder, () => settleSwap(resolve(folder)));
      });

    // Whatever changes a folder is uninterruptible, so that a stop never leaves it half done.
    return Files.of({
      kindOf: (path) => onDisk('open', path, () => kindOf(path)),
      read,
      identify: (path) => onDisk('open', path, () => identify(path)),
      write: (outputs, { replace } = { replace: true }) =>
        attemptAsync(async () => {
          for (const { path } of outputs) await locks.get(resolve(dirname(path)))?.confirm();
          await writeThroughDrafts(outputs, replace);
        }).pipe(Effect.uninterruptible),
      lock: (folder) => Effect.uninterruptible(lock(folder)),
      swap: (folder, outputs, removedNames) =>
        lock(folder).pipe(
          Effect.andThen(onDisk('write in', folder, () => swapFiles(resolve(folder), outputs, removedNames))),
          Effect.uninterruptible,
        ),
      list: (folder) => onDisk('read', folder, async () => (await fs.readdir(folder)).sort()),
      remove: (path) => onDisk('remove', path, () => removeFile(path)),
      temporaryFolder,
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
