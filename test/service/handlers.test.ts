import { expect, it } from 'vitest';
import { loadOrt } from '../../src/effects/onnx/session.js';
import { loadPolicy } from '../../src/library/index.js';
import { answer } from '../../src/service/handlers.js';
import { DEFAULT_LIMITS } from '../../src/service/limits.js';
import { csvOf } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const settings = {
  models: new Map([['caiso', await loadPolicy('caiso')]]),
  limits: { ...DEFAULT_LIMITS, maxDesigns: 2, maxPlantIntervals: 30 },
  device: 'cpu',
};
const data = csvOf(syntheticDays(1));

it.each([
  [{ designs: [1, 2, 3] }, 413, '3 designs'],
  [{ data, designs: [1, 2], seed: -1, scenario: { rules: 1 } }, 413, 'designs × rows'],
  [{ designs: [1, 2, 3], seed: 'one' }, 400, 'seed must be a whole number'],
  [{ data, designs: ['1/2'] }, 400, 'designs[0]: "1/2" must be three numbers'],
  [{ data, scenario: { rules: 1 } }, 400, 'scenario: rules must be physical or published, not 1'],
])("checks a request's shape, then its size, then its values (%#)", async (fields, status, message) => {
  const body = new TextEncoder().encode(JSON.stringify(fields));
  const reply = await answer(
    { route: 'evaluate', model: 'caiso', body, isCsv: false, query: {} },
    settings,
    loadOrt,
  );
  expect(JSON.parse(reply.body).error).toEqual({ status, message: expect.stringContaining(message) });
});
