import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readModel } from '../../../src/effects/onnx/model-file.js';
import { openRunner } from '../../../src/effects/onnx/open-runner.js';
import { openTradingRunner } from '../../../src/effects/onnx/open-trading-runner.js';
import { loadOrt } from '../../../src/effects/onnx/session.js';
import { projectPath } from '../../support/files.js';
import { syntheticDays, valueOf } from '../../support/market.js';
import { randomTradingModel } from '../../support/trading-model.js';

const model = valueOf(readModel('caiso.onnx', readFileSync(projectPath('models/caiso.onnx'))));
const trading = valueOf(readModel('trading.onnx', randomTradingModel()));
const ort = await loadOrt('onnxruntime-node');

/** The real runtime, which stands in for a GPU on which one thing may fail. `open` holds the live sessions. */
function gpuThatFails(fault?: string) {
  const open = new Set<{ name: string }>();
  const create = async (bytes, { executionProviders: [provider], ...options }) => {
    const part = Object.entries({ ...model, ...trading }).find(([, each]) => each === bytes)[0];
    const pass = (step) => {
      if (provider === 'cuda' && fault === `${step} the ${part}`) throw new Error('cuDNN is missing');
    };
    pass('opening');
    const real = await ort.InferenceSession.create(bytes, { ...options, executionProviders: ['cpu'] });
    const session = {
      name: `${part} on ${provider}`,
      run: async (...args) => (pass('running'), real.run(...args)),
      release: () => (open.delete(session), real.release()),
    };
    open.add(session);
    return session;
  };
  return {
    openNames: () => [...open].map(({ name }) => name).sort(),
    load: async () => ({ Tensor: ort.Tensor, env: ort.env, InferenceSession: { create } }),
  };
}

const FAULTS = ['opening', 'running'].flatMap((step) => [`${step} the forecaster`, `${step} the actor`]);

it.each([
  ['auto', undefined, 'cuda'],
  ['cuda', undefined, 'cuda'],
  ['cpu', undefined, 'cpu'],
  ...FAULTS.map((fault) => ['auto', fault, 'cpu']),
])('%s, with a fault in %s, puts the whole policy on %s', async (device, fault, used) => {
  const { openNames, load } = gpuThatFails(fault);
  const runner = await openRunner(model, device, load);
  expect(runner.backEnd.device).toBe(used);
  expect(openNames()).toEqual([`actor on ${used}`, `forecaster on ${used}`]);
  const { decision } = await runner.decideNext(syntheticDays(1), model.card, { soc: 0.5 });
  expect(Object.values(decision.action).every((share) => share >= 0 && share <= 1)).toBe(true);
  await runner.release();
  expect(openNames()).toEqual([]);
});

it.each([
  [undefined, 'cuda'],
  ['opening the operator', 'cpu'],
  ['running the planner', 'cpu'],
  ['running the operator', 'cpu'],
])('auto, with a fault in %s, puts a two-settlement policy on %s', async (fault, used) => {
  const { openNames, load } = gpuThatFails(fault);
  const runner = await openTradingRunner(trading, 'auto', load);
  expect(runner.backEnd.device).toBe(used);
  expect(openNames()).toEqual([`operator on ${used}`, `planner on ${used}`]);
  await runner.release();
  expect(openNames()).toEqual([]);
});

it.each(FAULTS)('cuda is refused at once for a fault in %s, and leaves nothing open', async (fault) => {
  const { openNames, load } = gpuThatFails(fault);
  await expect(openRunner(model, 'cuda', load)).rejects.toThrow(/--device cuda.*cuDNN is missing/);
  expect(openNames()).toEqual([]);
});
