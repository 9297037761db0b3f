import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { startThread } from '../../../src/effects/threads/thread.js';
import { projectPath, scratch } from '../../support/files.js';

const { write } = scratch();
const [STARTED, MAY_RETURN, RETURNED] = [0, 1, 2];

/** A thread that repeats a stand-in for a native call, and counts in shared memory. */
async function threadThat(name: string, work: string) {
  const counts = new Int32Array(new SharedArrayBuffer(12));
  const code = `
    import { workerData } from 'node:worker_threads';
    import { throughGate } from '${pathToFileURL(projectPath('dist/effects/threads/native-gate.js'))}';
    const { setup: counts, gate } = workerData;
    const call = async () => { Atomics.add(counts, ${STARTED}, 1); Atomics.wait(counts, ${MAY_RETURN}, 0); Atomics.add(counts, ${RETURNED}, 1); };
    ${work}`;
  const { end } = startThread(pathToFileURL(write(`${name}.mjs`, code)), counts);
  while (Atomics.load(counts, STARTED) === 0) await pause(5);
  return { counts, end };
}

it('a thread that is ended in a native call finishes that call, and makes no other', async () => {
  const listeners = process.listenerCount('exit');
  const { counts, end } = await threadThat('inside', 'for (;;) await throughGate(gate, call);');
  const ending = end();
  await pause(50);
  Atomics.store(counts, MAY_RETURN, 1);
  Atomics.notify(counts, MAY_RETURN);
  await ending;
  expect([counts[STARTED], counts[RETURNED]]).toEqual([1, 1]);
  expect(process.listenerCount('exit')).toBe(listeners);
});

it('a thread that is stuck anywhere else is terminated', async () => {
  const listeners = process.listenerCount('exit');
  const { counts, end } = await threadThat('outside', 'await call();');
  await end();
  expect(counts[RETURNED]).toBe(0);
  expect(process.listenerCount('exit')).toBe(listeners);
});
