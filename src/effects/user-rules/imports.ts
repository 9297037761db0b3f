import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../core/validation/bytes.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { sha256 } from '../../tables/hash.js';
import { Files } from '../files/files.js';
import { builtFile } from '../package.js';
import { isInPackage } from './module-hook.js';

const MAX_IMPORT_BYTES = 200 * MEGABYTE;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?\/[^'"`\n]+)['"`]/g;

export interface ProbeSetup {
  readonly path: string;
  /** The host's command line, which the rules may read. */
  readonly argv: readonly string[];
}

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

/** Gives nothing if the module does not load in a thread. It may yet load in the host, which reports it if not. */
const filesLoadedBy = (path: string): Effect.Effect<LoadedFiles | undefined> =>
  Effect.acquireUseRelease(
    // Started from text, because a thread cannot start from a file if its process has --input-type.
    Effect.sync(
      () =>
        new Worker(`import(${JSON.stringify(builtFile('effects/user-rules/probe.js'))})`, {
          eval: true,
          workerData: { path, argv: process.argv } satisfies ProbeSetup,
          stdout: true,
          stderr: true,
        }),
    ),
    (probe) =>
      Effect.async<LoadedFiles | undefined>((resume) => {
        const giveUp = (): void => resume(Effect.succeed(undefined));
        probe.once('message', (loaded: LoadedFiles) => resume(Effect.succeed(loaded)));
        probe.on('error', giveUp).once('exit', giveUp);
      }),
    (probe) => Effect.promise(() => probe.terminate()),
  );

/** Finds what loading does not show, such as a `require` on a rare branch. A false match only adds a file to the hash. */
function filesNamedIn(path: string, text: string): string[] {
  const require = createRequire(path);
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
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
    const loaded = yield* filesLoadedBy(entry);
    let requiresEsModule = loaded?.requiresEsModule ?? false;
    const found: Omit<RulesFile, 'canReload'>[] = [];
    const pending = new Set([entry, ...(loaded?.paths ?? [])]);
    for (const path of pending) {
      // An import that the rules try for and do without has no file.
      if (path.startsWith(ownCode) || (yield* files.kindOf(path)) !== 'file') continue;
      const bytes = yield* files.read(path, MAX_IMPORT_BYTES);
      found.push({ path, sha256: sha256(bytes) });
      if (path !== entry && isInPackage(path)) continue;
      const text = new TextDecoder().decode(bytes);
      for (const named of filesNamedIn(path, text)) pending.add(named);
      // The text alone does not tell what kind of module is required.
      if (loaded === undefined && /\brequire\s*\(/.test(text)) requiresEsModule = true;
    }
    const canReload = (path: string): boolean =>
      path === entry || !(isInPackage(path) || requiresEsModule || path.endsWith('.node'));
    return found.map((file) => ({ ...file, canReload: canReload(file.path) }));
  });
