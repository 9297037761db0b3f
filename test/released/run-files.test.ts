// The files that training writes, with their fields and columns.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { readdirSync, readFileSync } from 'node:fs';
import { fromBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema } from 'onnx-buf';
import { describe, expect, it } from 'vitest';
import { readJson, scratch } from '../support/files.js';
import { columnsOf, fieldsOf } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { importEntry, TINY_TRAINING, TWO_DAYS } from './support/product.js';

const { path } = scratch();
const [{ size }, { physical }] = [await importEntry('sunstack'), await importEntry('sunstack/core')];

function contentsOfModel(file) {
  const { metadataProps, graph } = fromBinary(ModelProtoSchema, readFileSync(file));
  const valueOf = (text) => (/^[[{]/.test(text) ? JSON.parse(text) : text);
  return {
    metadata: Object.fromEntries(metadataProps.map(({ key, value }) => [key, valueOf(value)])),
    tensors: ['input', 'output'].flatMap((side) => graph[side].map(({ name }) => `${side} ${name}`)),
  };
}

describe.each(['pathwise', 'ddpg'])('sizing by %s', (learner) => {
  // Rules of the user's own bring `customRules` into the model.
  const options = {
    learner,
    data: TWO_DAYS,
    training: [TINY_TRAINING],
    rules: { ...physical, name: 'mine' },
  };

  it('writes a run folder', async () => {
    await size({ ...options, out: path(learner) });
    expectKept('files/run-folder', readdirSync(path(learner)));
    expectKept(`json/result-by-${learner}`, fieldsOf(readJson(path(learner, 'result.json'))));
    expectKept(`json/history-by-${learner}`, fieldsOf(readJson(path(learner, 'history.json'))));
    expectKept('csv/ledger', columnsOf(path(learner, 'ledger-synthetic.csv')));
    const { metadata, tensors } = contentsOfModel(path(learner, 'policy.onnx'));
    expectKept('json/model-metadata', fieldsOf(metadata));
    expectKept('model-tensors', tensors);
  });

  it('writes a checkpoint when it is stopped', async () => {
    const [out, stop] = [path(`${learner}-stopped`), new AbortController()];
    // Late, so that the state has its curves and samples.
    const onProgress = ({ stage, fraction }) =>
      stage === 'Training the policy' && fraction > 0.8 && stop.abort(new Error('stopped'));
    await expect(size({ ...options, out, onProgress, signal: stop.signal })).rejects.toThrow('stopped');
    expectKept(`json/checkpoint-by-${learner}`, fieldsOf(readJson(`${out}/checkpoint.json`)));
  });
});
