import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import * as Exit from 'effect/Exit';
import * as Scope from 'effect/Scope';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openPool } from '../../../src/effects/threads/pool.js';
import { supervise } from '../../../src/effects/threads/supervised-worker.js';
import { toPromise } from '../../../src/effects/to-promise.js';
import { scratch } from '../../support/files.js';

const [RECEIVED, MAY_ANSWER] = [0, 1];
const file = pathToFileURL(
  scratch().write(
    'worker.mjs',
    `import { parentPort, workerData } from 'node:worker_threads';
    const counts = workerData.setup;
    parentPort.on('message', ({ dies = 0, waits = false, text }) => {
      if (Atomics.add(counts, ${RECEIVED}, 1) < dies) throw new Error('broken');
      if (waits) Atomics.wait(counts, ${MAY_ANSWER}, 0);
      parentPort.postMessage(text);
    });`,
  ),
);

function settingsWith(changes = {}) {
  const [counts, restarts] = [new Int32Array(new SharedArrayBuffer(8)), []];
  const onRestart = (reason: string) => restarts.push(reason);
  const settings = {
    name: 'the thread',
    file,
    setup: counts,
    timeoutMs: 60_000,
    tries: 3,
    onRestart,
    ...changes,
  };
  const received = async () => {
    while (Atomics.load(counts, RECEIVED) === 0) await sleep(5);
  };
  return { settings, counts, restarts, received };
}

describe('a supervised worker', () => {
  function supervised(changes = {}) {
    const given = settingsWith(changes);
    const { ask, stop } = supervise(given.settings);
    onTestFinished(() => toPromise(stop));
    return { ...given, ask: (request: object) => toPromise(ask(request)), stop: () => toPromise(stop) };
  }

  it('is restarted on the same request', async () => {
    const { ask, restarts } = supervised();
    expect(await ask({ dies: 2, text: 'a' })).toBe('a');
    expect(restarts).toEqual(['broken', 'broken']);
  });

  it('gives up after its tries, and then takes the next request', async () => {
    const { ask, restarts } = supervised();
    await expect(ask({ dies: 3 })).rejects.toThrow('the thread failed 3 times: broken');
    expect(restarts).toHaveLength(2);
    expect(await ask({ text: 'a' })).toBe('a');
  });

  it('counts silence as death', async () => {
    const { ask, restarts } = supervised({ timeoutMs: 50, tries: 2 });
    await expect(ask({ waits: true })).rejects.toThrow('failed 2 times: it gave no answer in 0.05 s');
    expect(restarts).toEqual(['it gave no answer in 0.05 s']);
  });

  it('is not restarted once it is stopped', async () => {
    const { ask, stop, received, restarts } = supervised();
    const ending = ask({ waits: true }).catch(({ message }) => message);
    await received();
    await stop();
    expect([await ending, restarts]).toEqual(['the thread was stopped', []]);
  });

  it('has sent a request by the time that its caller carries on', async () => {
    const request = { text: 'as asked' };
    const answer = supervised().ask(request);
    request.text = 'changed afterwards';
    expect(await answer).toBe('as asked');
  });
});

it('a pool drops a request whose caller leaves while it waits, and finishes one that is under way', async () => {
  const { settings, counts, received } = settingsWith();
  const scope = await toPromise(Scope.make());
  onTestFinished(() => toPromise(Scope.close(scope, Exit.void)));
  const pool = await toPromise(Scope.extend(openPool(1, settings), scope));
  const [leaving, ended] = [new AbortController(), []];
  const [underWay, waiting] = ['under way', 'waiting'].map((text) =>
    toPromise(pool.ask({ waits: true, text }), leaving.signal).catch(() => ended.push(text)),
  );
  await received();
  leaving.abort();
  await waiting;
  expect(ended).toEqual(['waiting']);

  Atomics.store(counts, MAY_ANSWER, 1);
  Atomics.notify(counts, MAY_ANSWER);
  await underWay;
  expect(await toPromise(pool.ask({ text: 'next' }))).toBe('next');
  expect(counts[RECEIVED]).toBe(2);
});
