import * as Effect from 'effect/Effect';
import { expect, it } from 'vitest';
import { policyRunner } from '../../../../src/effects/onnx/policy-runner.js';
import { OnnxRuntime } from '../../../../src/effects/onnx/runtime.js';
import { loadPolicy } from '../../../../src/library/index.js';
import { run } from '../../../../src/pipelines/shared/run-pipeline.js';
import { sweep } from '../../../../src/pipelines/sweep.js';
import { csvOf, scratch } from '../../../support/files.js';
import { syntheticDays } from '../../../support/market.js';

const { write } = scratch();

it('a cancelled sweep stops forecasting after the batch under way', async () => {
  const data = write('days.csv', csvOf(syntheticDays(30)));
  const stop = new AbortController();
  let batches = 0;
  // Like the WebAssembly runtime, this session never waits on the event loop.
  const session = {
    backEnd: { device: 'cpu' },
    run: async ({ history }) => {
      if (++batches === 1) setImmediate(() => stop.abort(new Error('enough')));
      const [rows] = history.shape;
      return { context: new Float32Array(rows), forecast: new Float32Array(5 * rows) };
    },
  };
  const sweeping = Effect.provideService(
    sweep({ policy: await loadPolicy('caiso'), data, designs: ['15/10/20'], jobs: 1 }),
    OnnxRuntime,
    { open: (model) => Effect.succeed(policyRunner(model, session, session)) },
  );
  await expect(run(sweeping, { signal: stop.signal })).rejects.toThrow('enough');
  expect(batches).toBe(1);
});
