import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import * as Effect from 'effect/Effect';
import { InputError, messageOf, type SunstackError } from './errors.js';
import { Files, MEGABYTE, sha256 } from './files.js';
import { builtFile } from './package.js';
import { isInPackage } from './rules-module-hook.js';

const MAX_IMPORT_BYTES = 200 * MEGABYTE;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?\/[^'"`\n]+)['"`]/g;

export interface LoadedFiles {
  readonly paths: readonly string[];
  readonly requiresEsModule: boolean;
}

export interface RulesFile {
  /** Absolute, with links followed. */
  readonly path: string;
  readonly sha256: string;
  /** False if a process keeps the first copy that it loads. */
  readonly canReload: boolean;
}

export const loadFailure = (path: string, cause: unknown): InputError =>
  new InputError(`${path} could not be loaded: ${messageOf(cause).split('\n')[0]}`);

const filesLoadedBy = (path: string): Effect.Effect<LoadedFiles, InputError> =>
  Effect.acquireUseRelease(
    // Started from text, because a thread cannot start from a file if its process has --input-type.
    Effect.sync(
      () =>
        new Worker(`import(${JSON.stringify(builtFile('effects/rules-probe.js'))})`, {
          eval: true,
          workerData: path,
          stdout: true,
          stderr: true,
        }),
    ),
    (probe) =>
      Effect.async<LoadedFiles, InputError>((resume) => {
        const fail = (cause: unknown): void => resume(Effect.fail(loadFailure(path, cause)));
        probe.once('message', (loaded: LoadedFiles) => resume(Effect.succeed(loaded)));
        probe.on('error', fail).once('exit', () => fail('it ended before it gave its rules'));
      }),
    (probe) => Effect.promise(() => probe.terminate()),
  );

/** Finds what loading does not show, such as a `require` on a rare branch. A false match only adds a file to the hash. */
function filesNamedIn(path: string, bytes: Uint8Array): string[] {
  const require = createRequire(path);
  return [...new TextDecoder().decode(bytes).matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
    try {
      return [require.resolve(specifier)];
    } catch {
      return [];
    }
  });
}

/** A rules module, and then every file that it imports or requires at any depth, less Sunstack's own. */
export const filesOfRules = (entry: string): Effect.Effect<RulesFile[], SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const ownCode = fileURLToPath(builtFile(''));
    const { paths, requiresEsModule } = yield* filesLoadedBy(entry);
    const found: RulesFile[] = [];
    const pending = new Set([entry, ...paths]);
    for (const path of pending) {
      // An import that the rules try for and do without has no file.
      if (path.startsWith(ownCode) || (yield* files.kindOf(path)) !== 'file') continue;
      const bytes = yield* files.read(path, MAX_IMPORT_BYTES);
      const canReload = path === entry || !(isInPackage(path) || requiresEsModule || path.endsWith('.node'));
      found.push({ path, sha256: sha256(bytes), canReload });
      if (path === entry || !isInPackage(path))
        for (const named of filesNamedIn(path, bytes)) pending.add(named);
    }
    return found;
  });
