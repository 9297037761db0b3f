import { expect, it } from 'vitest';
import { evaluate } from '../../src/pipelines/evaluate.js';
import { run } from '../../src/pipelines/shared/run-pipeline.js';
import { projectPath, readJson } from '../support/files.js';
import { near } from '../support/market.js';

const fixture = (name) => projectPath(`test/fixtures/format-2/${name}`);

// Its inputs and its curve are worked out outside the file, so a change to that code would spoil every stored model.
it('a stored two-settlement model earns what it did when it was written', async () => {
  const { results } = await run(evaluate({ policy: fixture('policy.onnx'), data: fixture('synthetic.csv') }));
  expect(results[0].period).toMatchObject(near(readJson(fixture('period.json')), 0));
});
