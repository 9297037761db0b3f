import { expect, it } from 'vitest';
import { startWasm } from '../../../src/effects/tensorflow/start-wasm.js';

it("two first starts at once both succeed, and leave the host's failure listeners as they were", async () => {
  const listeners = () => [process.listeners('uncaughtException'), process.listeners('unhandledRejection')];
  const before = listeners();
  expect(await Promise.all([startWasm(), startWasm()])).toEqual([true, true]);
  expect(listeners()).toEqual(before);
});
