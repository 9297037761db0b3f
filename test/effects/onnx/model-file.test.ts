import { fromBinary, toBinary } from '@bufbuild/protobuf';
import * as Effect from 'effect/Effect';
import fc from 'fast-check';
import { ModelProtoSchema } from 'onnx-buf';
import { describe, expect, it } from 'vitest';
import { pastOf, typicalDayOf } from '../../../src/core/learning/networks/past.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { defaultScenario } from '../../../src/core/scenario/scenario.js';
import { trainingPeriodOf } from '../../../src/core/seen-hours/training-period.js';
import { readModel, writeModel } from '../../../src/effects/onnx/model-file.js';
import { loadOrt, openSession } from '../../../src/effects/onnx/session.js';
import { loadedModelFrom } from '../../../src/pipelines/shared/policies/load-model.js';
import { openStrategy } from '../../../src/pipelines/shared/policies/strategy.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { play } from '../../../src/pipelines/shared/scoring/score.js';
import { changedFrom, syntheticDays, valueOf } from '../../support/market.js';
import { bothRuntimes, largestGap, randomNetworks } from '../../support/networks.js';
import { computeOn, earningsIn, environmentFor } from '../../support/training.js';

const series = syntheticDays(12);
const design = { pvMw: 18, batteryMw: 7, batteryMwh: 11 };
const networks = randomNetworks();
const card = {
  learner: 'pathwise',
  seed: 1,
  scenario: defaultScenario,
  design,
  designRange: { min: design, max: design },
  trainedOn: [trainingPeriodOf({ name: 'a.csv', sha256: '', synthetic: true, series })],
  typicalDay: typicalDayOf(series),
};
const bytes = writeModel(networks, card);

const withoutNative = (name) =>
  name === 'onnxruntime-node' ? Promise.reject(new Error('not installed')) : loadOrt(name);

const intervalsOn = (data) => {
  const intervals = [];
  const setup = { rules: physical, scenario: defaultScenario, design };
  const playing = Effect.flatMap(
    openStrategy({
      choice: Effect.runSync(loadedModelFrom('policy.onnx', bytes)),
      market: setup,
      device: 'cpu',
    }),
    (policy) =>
      play(setup, policy, { series: data }, { record: (_, interval) => void intervals.push(interval) }),
  );
  return run(Effect.as(Effect.scoped(playing), intervals));
};

describe.each([
  ['onnxruntime-node', loadOrt],
  ['onnxruntime-web', withoutNative],
])('the whole file on %s', (library, load) => {
  it.each([1, 2, 200])('agrees with TensorFlow.js at batch %d', async (rows) => {
    const session = await openSession(bytes, 'cpu', load);
    const { onnx, tensorFlow } = await bothRuntimes(
      networks,
      session,
      pastOf(series, card.typicalDay, 60, 60 + rows),
    );
    await session.release();
    expect(session.backEnd).toMatchObject({ library, device: 'cpu' });
    expect(largestGap(onnx.action, tensorFlow.action)).toBeLessThan(1e-4);
    expect(largestGap(onnx.forecast, tensorFlow.forecast)).toBeLessThan(1e-2);
    expect(new Set(onnx.action).size).toBeGreaterThan(2 * rows);
  });
});

it('earns on onnxruntime what it earned in training', async () => {
  const compute = await computeOn();
  const trained = earningsIn(
    compute,
    environmentFor(compute, series, networks),
    networks.actor,
    design,
  )(networks.actor);
  const exported = (await intervalsOn(series)).reduce((sum, { money }) => sum + money.operating, 0);
  expect(exported / trained).toBeCloseTo(1, 4);
});

it('changing the data from an interval on changes no forecast, action or bid up to and including it', async () => {
  const choices = (intervals, rows) => intervals.slice(0, rows).map(({ decision, bids }) => [decision, bids]);
  const before = await intervalsOn(series);
  const isCausal = fc.asyncProperty(fc.nat(series.pv.length - 2), async (row) => {
    const after = await intervalsOn(changedFrom(series, row));
    expect(choices(after, row + 1)).toEqual(choices(before, row + 1));
    expect(after[row + 1].decision).not.toEqual(before[row + 1].decision);
  });
  await fc.assert(isCausal, { numRuns: 25, examples: [[0], [1], [24], [168]] });
});

describe('a model file', () => {
  const edited = (edit) => {
    const model = fromBinary(ModelProtoSchema, bytes.slice());
    edit(model, (key) => model.metadataProps.find((entry) => entry.key === `sunstack.${key}`));
    return toBinary(ModelProtoSchema, model);
  };

  it('carries its card', () => expect(valueOf(readModel('m.onnx', bytes)).card).toEqual(card));

  it.each([
    ['cut short', bytes.slice(0, 5000), 'damaged'],
    ['empty', new Uint8Array(), 'not an ONNX model'],
    ['text', Buffer.from('timestamp,pv\n'), 'not an ONNX model'],
    [
      'one bit off in a weight',
      edited((model) => (model.graph.initializer.at(-8).rawData[1] ^= 1)),
      'checksum',
    ],
    ['edited in its metadata', edited((_, entry) => (entry('design').value = '{}')), 'checksum'],
    ["someone else's", edited((model) => (model.metadataProps = [])), 'not a Sunstack policy'],
    ['from a later release', edited((_, entry) => (entry('formatVersion').value = '3')), 'newer'],
  ])('is refused when it is %s', (_, content, message) =>
    expect(() => valueOf(readModel('m.onnx', content))).toThrow(message),
  );
});

describe('choosing a device', () => {
  const withCuda = (present) => {
    const asked = [];
    const create = async (_, { executionProviders }) => {
      asked.push(executionProviders.join());
      if (executionProviders.includes('cuda') && !present) throw new Error('no CUDA driver');
      return {};
    };
    return {
      asked,
      load: async () => ({ InferenceSession: { create }, env: { versions: { common: '1' } } }),
    };
  };

  it.each([
    ['auto', true, 'cuda', ['cuda,cpu']],
    ['auto', false, 'cpu', ['cuda,cpu', 'cpu']],
    ['cuda', true, 'cuda', ['cuda,cpu']],
    ['cpu', true, 'cpu', ['cpu']],
  ])('%s, with CUDA present: %s, runs on %s', async (device, present, used, providers) => {
    const { asked, load } = withCuda(present);
    expect((await openSession(bytes, device, load)).backEnd.device).toBe(used);
    expect(asked).toEqual(providers);
  });

  it('cuda fails clearly when it cannot be had', async () => {
    await expect(openSession(bytes, 'cuda', withCuda(false).load)).rejects.toThrow(
      /--device cuda.*no CUDA driver/,
    );
    await expect(openSession(bytes, 'cuda', withoutNative)).rejects.toThrow(/--device cuda.*not installed/);
  });
});
