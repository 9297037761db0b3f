import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { loadPolicy } from '../../src/library/index.js';
import { DEFAULT_LIMITS } from '../../src/service/limits.js';
import { json } from '../../src/service/replies.js';
import { router } from '../../src/service/routes.js';

const queueCalled = (name: string) => ({ ask: async () => json(name), stop: async () => undefined });
const route = router({
  models: new Map([['caiso', await loadPolicy('caiso')]]),
  limits: DEFAULT_LIMITS,
  device: 'cpu',
  queues: { evaluate: queueCalled('evaluate'), bid: queueCalled('bid'), largeBid: queueCalled('largeBid') },
});

async function queueFor(routeName: string, body: string): Promise<string> {
  const request = Object.assign(Readable.from([Buffer.from(body)]), {
    method: 'POST',
    url: `/models/caiso/${routeName}`,
    headers: { host: '127.0.0.1', 'content-type': 'application/json' },
  });
  return JSON.parse((await route(request, new AbortController().signal)).body);
}

it('keeps a large body off the thread of ordinary bids', async () => {
  const row = { pv: 1 / 3, energy: 100 / 3, reserve: 1 / 3, regUp: 1 / 3, regDown: 1 / 3 };
  const weekOfFiveMinutes = JSON.stringify({ state: { history: new Array(2017).fill(row) } }, null, 2);
  const nested = '['.repeat(1_000_000);
  expect(await queueFor('bid', weekOfFiveMinutes)).toBe('bid');
  expect(await queueFor('bid', nested)).toBe('largeBid');
  expect(await queueFor('evaluate', nested)).toBe('evaluate');
});
