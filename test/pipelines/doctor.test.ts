import { expect, it } from 'vitest';
import { start } from '../support/files.js';

it('doctor says which back ends load, and why one does not', async () => {
  const { status, stdout } = await start(['doctor'], { env: { ...process.env, SUNSTACK_ONNX: 'wasm' } }).done;
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /tfjs-backend-wasm +loads[^]*onnxruntime-node +no: SUNSTACK_ONNX is wasm[^]*onnxruntime-web +loads[^]*highs +loads/,
  );
});
