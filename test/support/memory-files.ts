import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import { badInput, runFailure } from '../../src/effects/failures.js';
import { alreadyExists, type OutputFile } from '../../src/effects/files/drafts.js';
import { Files } from '../../src/effects/files/files.js';

/**
 * A `Files` that keeps everything in `contents`, by absolute path. A write to a path in `unwritable` fails. Only the
 * scripts that a report inlines, which are part of the installation, come from the disk.
 */
export function memoryFiles(initial: Record<string, string | Uint8Array> = {}) {
  const contents = new Map(
    Object.entries(initial).map(([path, content]) => [resolve(path), Buffer.from(content)]),
  );
  const unwritable = new Set<string>();
  let temporaryFolders = 0;

  const pathsUnder = (folder: string) =>
    [...contents.keys()].filter((path) => path.startsWith(resolve(folder) + sep));
  const bytesOf = ({ content }: OutputFile) =>
    content instanceof Uint8Array ? Buffer.from(content) : Buffer.from([...content].join(''));
  const write = (outputs: readonly OutputFile[], { replace } = { replace: true }) =>
    Effect.gen(function* () {
      for (const { path } of outputs) {
        if (unwritable.has(resolve(path))) yield* runFailure(`cannot write ${path}: the disk is full`);
        if (!replace && contents.has(resolve(path))) yield* Effect.fail(alreadyExists(path));
      }
      for (const output of outputs) contents.set(resolve(output.path), bytesOf(output));
    });

  const layer = Layer.succeed(Files, {
    kindOf: (path) =>
      Effect.sync(() =>
        contents.has(resolve(path)) ? 'file' : pathsUnder(path).length > 0 ? 'folder' : 'absent',
      ),
    read: (path) =>
      Effect.suspend(() => {
        const bytes = path.endsWith('.js') ? readFileSync(path) : contents.get(resolve(path));
        return bytes === undefined
          ? badInput(`cannot read ${path}: no such file or folder`)
          : Effect.succeed(bytes);
      }),
    identify: (path) =>
      Effect.sync(() => {
        const place = resolve(path);
        return {
          folder: dirname(place),
          place,
          file: contents.has(place) ? place : undefined,
          isSpecial: false,
        };
      }),
    write,
    lock: () => Effect.void,
    swap: (folder, outputs, removedNames) =>
      Effect.tap(write(outputs), () => {
        const written = outputs.map(({ path }) => basename(path));
        for (const name of removedNames) if (!written.includes(name)) contents.delete(resolve(folder, name));
      }),
    list: (folder) =>
      Effect.sync(() => {
        const names = pathsUnder(folder).map((path) => path.slice(resolve(folder).length + 1).split(sep)[0]);
        return [...new Set(names)].sort();
      }),
    remove: (path) => Effect.sync(() => void contents.delete(resolve(path))),
    temporaryFolder: Effect.acquireRelease(
      Effect.sync(() => join(sep, 'temporary', String(++temporaryFolders))),
      (folder) => Effect.sync(() => pathsUnder(folder).forEach((path) => contents.delete(path))),
    ),
  });
  return { layer, contents, unwritable };
}
