// The built package as a user has it. Nothing here knows how src/ is laid out.
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { projectPath, readJson, start } from '../../support/files.js';
import { settingsIn } from './fields.js';

const { exports } = readJson(projectPath('package.json'));

export const ENTRIES = ['sunstack', 'sunstack/core', 'sunstack/testing'];

/** `condition` is `default` for the code, or `types`. */
export const fileOfEntry = (entry, condition) =>
  projectPath(exports[entry.replace('sunstack', '.')][condition]);

export const importEntry = (entry) => import(pathToFileURL(fileOfEntry(entry, 'default')).href);

export const fixture = (name) => projectPath(`test/fixtures/format-1/${name}`);

/** Two synthetic days, the least that training takes. */
export const TWO_DAYS = fixture('synthetic.csv');

export const TINY_TRAINING = {
  forecaster: { updates: 20, batch: 8, lstmUnits: 2 },
  pathwise: { updates: 40, windows: 4, windowHours: 6, hiddenUnits: 4, hiddenLayers: 1 },
  ddpg: {
    episodes: 12,
    episodesPerCycle: 1,
    updatesPerCycle: 4,
    batch: 8,
    replaySize: 64,
    hiddenUnits: 4,
    hiddenLayers: 1,
    design: { startEpisode: 0, episodesPerUpdate: 100 },
  },
};

export const TINY_FLAGS = settingsIn(TINY_TRAINING).flatMap(([name, value]) => [
  '--training',
  `${name}=${value}`,
]);

/** What a command prints with `--json`. */
export async function printed(args, { status = 0, env = {} } = {}) {
  const ended = await start([...args, '--json'], { env: { ...process.env, ...env } }).done;
  expect(ended.status, `sunstack ${args.join(' ')}\n${ended.stderr}`).toBe(status);
  return JSON.parse(ended.stdout);
}
