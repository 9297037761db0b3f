import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { seriesAsCsv } from '../../src/tables/writers/series-csv.js';

export const projectPath = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const csvOf = (series, synthetic = true) =>
  [...seriesAsCsv(series, { synthetic, format: String })].join('');

/** A folder that lasts for one test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'sunstack-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (...names: string[]) => join(folder, ...names);
  const write = (name: string, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { path, write };
}

export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

/** Reads a ledger without the product's own reader. */
export function readRows(path: string) {
  const [header, ...lines] = readFileSync(path, 'utf8').trim().split('\n');
  const names = header.split(',');
  return lines.map((line) =>
    Object.fromEntries(
      line.split(',').map((cell, index) => [names[index], index === 0 ? cell : Number(cell)]),
    ),
  );
}

/** Starts the built command. */
export function start(args: string[], options = {}) {
  const child = spawn(process.execPath, [projectPath('dist/cli/main.js'), ...args], options);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, done };
}

export const sunstack = (...args: string[]) => start(args).done;

export const BRIEF_TRAINING = ['forecaster.updates=20', 'pathwise.updates=60'];
export const BRIEF_FLAGS = BRIEF_TRAINING.flatMap((setting) => ['--training', setting]);
