import { existsSync, readdirSync, statSync } from 'node:fs';

/** The files at any depth in a folder, in one order and with forward slashes on every system. */
export const filesUnder = (folder) =>
  (existsSync(folder) ? readdirSync(folder, { recursive: true }) : [])
    .map((name) => `${folder}/${name}`.replaceAll('\\', '/'))
    // An editor's lock can be a link to nothing.
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
    .sort();
