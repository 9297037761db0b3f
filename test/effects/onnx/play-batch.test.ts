import * as Effect from 'effect/Effect';
import { expect, it } from 'vitest';
import { persistenceForecasts } from '../../../src/core/forecasting/persistence.js';
import { CUSTOMARY_ACTION } from '../../../src/core/market/action.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { repeat } from '../../../src/core/math/lists.js';
import { batchOfDesigns } from '../../../src/core/simulation/batch.js';
import { playBatch } from '../../../src/effects/onnx/play-batch.js';
import { startBatchThreads } from '../../../src/effects/threads/batch-threads.js';
import { plantOf, syntheticDays } from '../../support/market.js';

const STEPS = 240;
const series = syntheticDays(STEPS / 24);
const prepared = { series, policyInput: CUSTOMARY_ACTION, pvForecasts: persistenceForecasts(series) };
const { design, scenario } = plantOf('15/10/20');
const batchOf = (plants: number) => batchOfDesigns(scenario, repeat(design, plants), STEPS);
const sharedCount = () => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

it('on a thread, counts its steps where the caller can read them', async () => {
  const request = { prepared, batch: batchOf(2), stepsPlayed: sharedCount() };
  const earned = await startBatchThreads({ rules: 'physical' }, 1).pipe(
    Effect.flatMap((play) => play(request)),
    Effect.scoped,
    Effect.runPromise,
  );
  expect(request.stepsPlayed[0]).toBe(STEPS);
  expect(earned).toEqual(await playBatch(physical, prepared, request.batch, undefined));
});

it('a wide batch heeds a signal within 250,000 plant-intervals', async () => {
  const [stop, stepsPlayed] = [new AbortController(), sharedCount()];
  const rules = {
    ...physical,
    store: (...given: Parameters<typeof physical.store>) => {
      if (stepsPlayed[0] === 10) stop.abort(new Error('enough'));
      return physical.store(...given);
    },
  };
  await expect(
    playBatch(rules, prepared, batchOf(2500), undefined, stop.signal, stepsPlayed),
  ).rejects.toThrow('enough');
  expect(stepsPlayed[0]).toBeLessThanOrEqual(10 + 250_000 / 2500);
});
