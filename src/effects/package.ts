import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Result } from '../core/results/result.js';

const PACKAGE_FILE = new URL('../../package.json', import.meta.url);

export const VERSION: string = (createRequire(import.meta.url)('../../package.json') as { version: string })
  .version;

/** A file that Node must load by itself, such as a worker. It is the built one even when tests run the source. */
export const builtFile = (path: string): URL => new URL(`../../dist/${path}`, import.meta.url);

/** The version and a hash of the code on disk, as `0.2.0+1a2b3c4d5e`. It is the same on any system. */
export function installedBuild(): string {
  const folder = fileURLToPath(builtFile(''));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
  const hash = createHash('sha256');
  for (const name of names)
    hash.update(`${name}\0${readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n')}\0`);
  const { version } = JSON.parse(readFileSync(PACKAGE_FILE, 'utf8')) as { version: string };
  return `${version}+${hash.digest('hex').slice(0, 10)}`;
}

let build: string | undefined;

/** The build that this process runs. A version alone does not tell two commits apart. */
export const runningBuild = (): string => (build ??= installedBuild());

/** The build named in a stored file. Only version 0.1.0 named none. */
export const storedBuild = (stamp: unknown): string => (typeof stamp === 'string' ? stamp : '0.1.0');

export const versions = (): Result['versions'] => ({ sunstack: VERSION, node: process.versions.node });
