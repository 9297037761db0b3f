import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath } from './files.js';

/** The hash of each file that a program with no knowledge of Sunstack can read in a folder. */
export const contentsOf = (folder: string): Record<string, string> =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => !name.startsWith('.') && existsSync(join(folder, name)))
      .map((name) => [
        name,
        createHash('sha256')
          .update(readFileSync(join(folder, name)))
          .digest('hex'),
      ]),
  );

/** Makes `folder` a copy of the trained run among the fixtures, with a file of the user's own. */
export function trainedRunAt(folder: string): string {
  cpSync(projectPath('test/fixtures/format-1/run'), folder, { recursive: true });
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  return folder;
}
