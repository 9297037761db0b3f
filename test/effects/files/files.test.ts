import { readdirSync, readFileSync } from 'node:fs';
import * as Effect from 'effect/Effect';
import { expect, it } from 'vitest';
import { presets } from '../../../src/core/scenario/presets.js';
import { Files } from '../../../src/effects/files/files.js';
import { loadScenario } from '../../../src/effects/files/scenario-file.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { scratch } from '../../support/files.js';

const { path, write } = scratch();
const other = scratch();

it('changes nothing when one of several writes fails', async () => {
  function* failing() {
    yield 'half';
    throw new Error('disk full');
  }
  const outputs = [
    { path: other.write('kept.txt', 'old'), content: 'new' },
    { path: other.path('second.txt'), content: failing() },
  ];
  await expect(run(Effect.flatMap(Files, (files) => files.write(outputs)))).rejects.toThrow(
    'second.txt: disk full',
  );
  expect(readdirSync(other.path())).toEqual(['kept.txt']);
  expect(readFileSync(other.path('kept.txt'), 'utf8')).toBe('old');
});

it.each([
  ['a.yaml', 'extends: paper-case-1\ncapacity:\n  durationHours: 8 # reform\n'],
  [
    'b.json',
    '\ufeff{\r\n\t"formatVersion": 1, "extends": "paper-case-1",\r\n\t"capacity": { "durationHours": 8 }\r\n}',
  ],
  ['c.json', Buffer.from(`\ufeff${JSON.stringify(presets['paper-case-2'])}`, 'utf16le')],
])('reads the scenario in %s', async (name, content) => {
  expect(await run(loadScenario(write(name, content)))).toEqual(presets['paper-case-2']);
});

it.each([
  ['formatVersion: 2', 'newer than this Sunstack reads'],
  ['extends: case-1', 'extends must name a preset'],
  ['{"rules": "physical", "rules": "published"}', 'not valid JSON or YAML'],
  ['- 1', 'must hold settings by name'],
  ['costs: { pvUsdPerKW: 900 }', 'did you mean costs.pvUsdPerKw?'],
  [`# ${'x'.repeat(1_000_001)}`, 'larger than the limit of 1 MB'],
])('refuses a bad scenario file (%#)', async (content, message) => {
  await expect(run(loadScenario(write('bad.yaml', content)))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
  await expect(run(loadScenario(path('absent.yaml')))).rejects.toThrow('neither a file nor a preset');
});
