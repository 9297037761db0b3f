import * as fs from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { unlessAbsent } from './system-calls.js';

/** What a path stands for, however it is spelled. */
export interface PathIdentity {
  /** The folder that it is in, or will be in, with every link followed. */
  readonly folder: string;
  /** Its place in that folder. Letter case is ignored, as Windows and macOS ignore it. */
  readonly place: string;
  /** The same for every name of one file, through links of either kind. Absent unless a file is there. */
  readonly file?: string;
  /** A device, a pipe or a socket, which must not be replaced with a file. */
  readonly isSpecial: boolean;
}

async function realFolder(folder: string): Promise<string> {
  const real = await unlessAbsent(fs.realpath(folder));
  if (real !== undefined || dirname(folder) === folder) return real ?? resolve(folder);
  return join(await realFolder(dirname(folder)), basename(folder));
}

export async function identify(path: string): Promise<PathIdentity> {
  const folder = await realFolder(dirname(path));
  const place = join(folder, basename(path)).normalize().toLowerCase();
  const stats = await unlessAbsent(fs.stat(path, { bigint: true }));
  if (stats?.isFile() !== true) return { folder, place, isSpecial: stats?.isDirectory() === false };
  // Some network disks number every file 0.
  const file = stats.ino === 0n ? await fs.realpath(path) : `${stats.dev}:${stats.ino}`;
  return { folder, place, file, isSpecial: false };
}
