import { afterEach, expect, it, vi } from 'vitest';
import { loadOrt } from '../../../src/effects/onnx/session.js';

afterEach(() => void vi.unstubAllEnvs());

it.each([
  [undefined, '1'],
  ['0', '0'],
])('turns ORT_DISABLE_TELEMETRY from %s to %s before onnxruntime loads', async (given, wanted) => {
  vi.stubEnv('ORT_DISABLE_TELEMETRY', given);
  await loadOrt('onnxruntime-web');
  expect(process.env.ORT_DISABLE_TELEMETRY).toBe(wanted);
});
