// The environment variables that the docs name and Sunstack uses. The HTTP tests try the token and the proxies.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { projectPath } from '../support/files.js';
import { expectKept } from './support/lists.js';
import { printed, TWO_DAYS } from './support/product.js';

const textIn = (folder, ending) =>
  readdirSync(projectPath(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(projectPath(`${folder}/${name}`), 'utf8'))
    .join('\n');

// Some act only on a GPU, so for them the name in the built code is all that can be checked.
it('the built code uses each variable', () => {
  const used = textIn('dist', '.js').match(/(?<=\benv\.|['"])(SUNSTACK_\w+|TF_\w+|[A-Z]+_PROXY)\b/g);
  const docs = textIn('docs', '.md');
  expectKept(
    'environment',
    used,
    used.filter((name) => docs.includes(name)),
  );
});

it('SUNSTACK_ONNX=wasm chooses the WebAssembly runtime', async () => {
  const { backEnd } = await printed(['evaluate', '--policy', 'caiso', '--data', TWO_DAYS], {
    env: { SUNSTACK_ONNX: 'wasm' },
  });
  expect(backEnd.evaluation.library).toBe('onnxruntime-web');
});
