import { once } from 'node:events';
import { createServer } from 'node:http';
import * as Effect from 'effect/Effect';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { openDownloader } from '../../../src/effects/http/download.js';
import { TransientFault } from '../../../src/effects/http/transient-fault.js';
import { toPromise } from '../../../src/effects/to-promise.js';
import { useProxies } from '../../support/publishers.js';

const server = createServer(({ url }, response) => {
  const [, status, retryAfter] = url.split('/');
  if (status === 'stall') response.write('the first half');
  else response.writeHead(Number(status), retryAfter ? { 'retry-after': retryAfter } : {}).end();
}).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => void server.close());
beforeEach(() => useProxies({}));

const get = (path: string) => openDownloader().get(`http://127.0.0.1:${server.address().port}/${path}`);

it.each([
  ['429/17', new TransientFault('HTTP 429', 17)],
  ['503/soon', new TransientFault('HTTP 503', 0)],
])('reads the status and Retry-After of %s', async (path, fault) => {
  expect(await toPromise(Effect.flip(get(path)))).toEqual(fault);
});

it('hangs up when it is stopped in mid-body', async () => {
  const stop = new AbortController();
  const ending = toPromise(get('stall'), stop.signal).catch((reason) => reason);
  const [, response] = await once(server, 'request');
  setTimeout(() => stop.abort('stopped'), 50);
  await once(response, 'close');
  expect(await ending).toBe('stopped');
});
