// Node spends longer finding and compiling hundreds of small modules than a short command takes to do its work.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileBundle } from '../../dist/effects/bundle/bundle-script.js';
import { writeCodeCache } from './code-cache.js';
import { bundleEntries, COMMAND } from './entries.js';
import { loadEsbuild } from './esbuild.js';
import { HOST, withHostImports } from './host-imports.js';

const FOLDER = 'dist/bundle';
const RUNNER = 'dist/effects/bundle/run-bundle.js';

/** Plain JavaScript that most commands load. Any other package is loaded from node_modules, when it is needed. */
const BUNDLED_PACKAGES = [
  '@bufbuild/protobuf',
  'commander',
  'effect',
  'fastest-levenshtein',
  'fp-ts',
  'luxon',
  'onnx-buf',
  'papaparse',
  'yaml',
];

/** A user's rules import the unbundled `sunstack/core`, and an `InputError` that they throw must be known for one. */
const SHARED_WITH_USERS = 'dist/core/validation/errors.js';

const fromRoot = (path) => relative('.', path).replaceAll('\\', '/');

const isBundled = (specifier) =>
  specifier.startsWith('.') || BUNDLED_PACKAGES.some((name) => `${specifier}/`.startsWith(`${name}/`));

async function codeForBundle(path) {
  if (path === SHARED_WITH_USERS) {
    const names = Object.keys(await import(pathToFileURL(path).href));
    return `export const { ${names.join(', ')} } = ${HOST}.shared;`;
  }
  try {
    return withHostImports(readFileSync(path, 'utf8'), {
      isBundled,
      pathFromBundle: posix.relative(FOLDER, path),
    });
  } catch (cause) {
    throw new Error(`${path}: ${cause.message}`, { cause });
  }
}

const forHost = {
  name: 'for-host',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]dist[\\/].*\.js$/ }, async ({ path }) =>
      fromRoot(path).startsWith('dist/') ? { contents: await codeForBundle(fromRoot(path)) } : undefined,
    );
  },
};

/** What takes the place of an entry's compiled file. */
function starterOf(entry, bundlePath) {
  const to = (path) => `./${posix.relative(posix.dirname(entry), path)}`;
  return [
    ...(entry === COMMAND ? ['#!/usr/bin/env node'] : []),
    `import * as shared from '${to(SHARED_WITH_USERS)}';`,
    `import { runBundle } from '${to(RUNNER)}';`,
    `await runBundle(new URL('${to(bundlePath)}', import.meta.url), shared);\n`,
  ].join('\n');
}

/** Writes a bundle for each entry, and points the entry at it. Gives the files of node_modules that it read. */
export async function bundle() {
  const { build } = await loadEsbuild();
  const { metafile, outputFiles } = await build({
    entryPoints: bundleEntries(),
    outdir: FOLDER,
    outbase: 'dist',
    // A module behind an `import()` is included, but does not start until it is imported.
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Unused functions can be dropped only from the ES modules.
    alias: { 'fp-ts/lib': 'fp-ts/es6' },
    // The same bundle comes out whether or not node_modules is a link.
    preserveSymlinks: true,
    banner: { js: `(async function (${HOST}) {\n'use strict';\nconst { require } = ${HOST};` },
    footer: { js: '})' },
    // Less text is read sooner. Names stay, for stack traces, and the licences have a file of their own.
    minifyWhitespace: true,
    lineLimit: 120,
    legalComments: 'none',
    plugins: [forHost],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });

  mkdirSync(FOLDER);
  for (const { path, contents } of outputFiles) {
    const entry = metafile.outputs[fromRoot(path)].entryPoint;
    // The hash puts the bundle into the name of the build, which is made from the .js files alone.
    const hash = createHash('sha256').update(contents).digest('hex').slice(0, 10);
    const bundlePath = `${FOLDER}/${posix.basename(entry, '.js')}-${hash}.cjs`;
    writeFileSync(bundlePath, contents);
    // This throws if a package has left an `import` statement in it, which a script cannot have.
    compileBundle(pathToFileURL(bundlePath));
    if (entry === COMMAND) writeCodeCache(bundlePath);
    writeFileSync(entry, starterOf(entry, bundlePath));
  }

  return Object.keys(metafile.inputs).filter((path) => path.includes('node_modules/'));
}
