import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes files, by their paths from the working folder. */
export function writeFiles(files: Record<string, string>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

/** Works in a new folder with these files until the test ends, as the build's scripts work in a checkout. */
export function enterProject(files: Record<string, string>) {
  const [before, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), 'sunstack-'))];
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    rmSync(folder, { recursive: true, force: true });
  });
  writeFiles(files);
}
