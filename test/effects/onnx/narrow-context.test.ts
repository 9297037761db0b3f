import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { bindActor } from '../../../src/effects/onnx/actor.js';
import { readModel } from '../../../src/effects/onnx/model-file.js';
import { withNarrowContext } from '../../../src/effects/onnx/narrow-context.js';
import { openRunner } from '../../../src/effects/onnx/open-runner.js';
import { loadOrt } from '../../../src/effects/onnx/session.js';
import { projectPath } from '../../support/files.js';
import { syntheticDays, valueOf } from '../../support/market.js';

const shipped = (name) => valueOf(readModel(name, readFileSync(projectPath(`models/${name}.onnx`))));
const withoutNative = (name) => (name === 'onnxruntime-node' ? Promise.reject(new Error()) : loadOrt(name));
const PLANTS = 200;

/** The actions of some plants, each on a row of its own and then all on the first. */
async function outputsOf(model, load) {
  const runner = await openRunner(model, 'cpu', load);
  onTestFinished(runner.release);
  const { context, forecast } = await runner.forecast(syntheticDays(10), 36, 36 + PLANTS);
  const socs = Float32Array.from({ length: PLANTS }, (_, index) => index / PLANTS);
  const designs = Array.from(socs, (share) => ({ pvMw: 25 * share, batteryMw: 8, batteryMwh: 30 - share }));
  const actor = { session: runner.actor, trainedExportMw: 10 };
  const actions = [];
  for (const rows of [PLANTS, 1]) {
    const act = bindActor(actor, model.card.scenario, rows, context.columns, designs, socs);
    act.context.set(context.values.subarray(0, act.context.length));
    actions.push([...(await act.run())]);
  }
  return { columns: context.columns, forecast, actions };
}

it.each([
  ['caiso', 'the native runtime', loadOrt],
  ['ercot', 'the native runtime', loadOrt],
  ['caiso', 'WebAssembly', withoutNative],
])('%s on %s acts exactly as before, from a narrower context', async (name, _, load) => {
  const model = shipped(name);
  const [wide, narrow] = [await outputsOf(model, load), await outputsOf(withNarrowContext(model), load)];
  expect([wide.columns, narrow.columns]).toEqual([111, 65]);
  expect(narrow.forecast).toEqual(wide.forecast);
  expect(narrow.actions).toEqual(wide.actions);
  expect(new Set(wide.actions[0]).size).toBeGreaterThan(PLANTS);
});

it('leaves alone a model that is laid out otherwise', () => {
  const narrow = withNarrowContext(shipped('caiso'));
  expect(withNarrowContext(narrow)).toBe(narrow);
});
