import fc from 'fast-check';
import { InferenceSession } from 'onnxruntime-web';
import { expect, it, onTestFinished } from 'vitest';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { readModel } from '../../../src/effects/onnx/model-file.js';
import { openTradingRunner } from '../../../src/effects/onnx/open-trading-runner.js';
import { traderFor } from '../../../src/effects/onnx/trading-runner.js';
import { bidsOfTrader, timingProperty } from '../../../src/testing/index.js';
import { problemsOf, valueOf } from '../../support/market.js';
import { randomTradingModel } from '../../support/trading-model.js';

const bytes = randomTradingModel();

it('is one standard ONNX file of format version 2, which another runtime opens whole', async () => {
  const session = await InferenceSession.create(bytes);
  onTestFinished(() => session.release());
  expect(session.inputNames).toEqual([
    'planner_context',
    'planned_soc',
    'operator_context',
    'soc',
    'commitments',
    'design',
  ]);
  expect(session.outputNames).toEqual(['plan', 'offer']);
  expect(Buffer.from(bytes).includes('sunstack.formatVersion\x12\x012')).toBe(true);
});

it('is refused with one weight changed', () => {
  const damaged = bytes.with(bytes.length >> 1, bytes[bytes.length >> 1] ^ 1);
  expect(problemsOf(readModel('model', damaged))).toEqual([expect.stringContaining('damaged')]);
});

it('keeps the timing law, on any clock and across both clock changes', async () => {
  const runner = await openTradingRunner(valueOf(readModel('model', bytes)), 'cpu');
  onTestFinished(runner.release);
  const bids = bidsOfTrader(physical, (plant, series) => traderFor(runner, physical, plant, series));
  await fc.assert(timingProperty(bids), { numRuns: 25 });
});
