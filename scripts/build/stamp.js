// Tells whether dist is what a build would write now. It compares contents, since a checkout or a copy can set any time.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { filesUnder } from './files-under.js';

const STAMP = 'dist/.stamp.json';

/** What is asked for, what npm last installed, and the tools, in case something else installed them. */
const DEPENDENCY_RECORDS = [
  'package.json',
  'package-lock.json',
  'node_modules/.package-lock.json',
  'node_modules/typescript/package.json',
  'node_modules/esbuild/package.json',
  'node_modules/esbuild-wasm/package.json',
];

function hashOf(paths) {
  const hash = createHash('sha256');
  for (const path of paths) {
    const bytes = existsSync(path) ? readFileSync(path) : undefined;
    hash.update(`${path}\0${bytes?.length}\0`).update(bytes ?? '');
  }
  return hash.digest('hex');
}

export const hashOfInputs = () =>
  hashOf([
    ...filesUnder('src'),
    ...filesUnder('scripts'),
    ...readdirSync('.')
      .filter((name) => /^tsconfig.*\.json$/.test(name))
      .sort(),
    ...DEPENDENCY_RECORDS,
  ]);

const stampOf = (inputsHash, packageFiles) =>
  JSON.stringify({
    inputsHash,
    // The command's bytecode suits one Node.
    node: process.version,
    outputsHash: hashOf(filesUnder('dist').filter((path) => path !== STAMP)),
    packagesHash: hashOf(packageFiles),
    packageFiles,
  });

/** A build's last act, so one that fails or is interrupted leaves no stamp. `packageFiles` are copied into dist. */
export const writeStamp = (inputsHash, packageFiles) =>
  writeFileSync(STAMP, stampOf(inputsHash, packageFiles));

export function isUpToDate(inputsHash) {
  try {
    const stamp = readFileSync(STAMP, 'utf8');
    return stamp === stampOf(inputsHash, JSON.parse(stamp).packageFiles);
  } catch {
    // There is no stamp, or only part of one.
    return false;
  }
}
