import * as Effect from 'effect/Effect';
import { expect, it } from 'vitest';
import { RunError } from '../../../src/core/validation/errors.js';
import { openPacedClient } from '../../../src/effects/http/paced-client.js';
import { TransientFault } from '../../../src/effects/http/transient-fault.js';
import { scriptedHttp } from '../../support/scripted-services.js';
import { runOnTestClock } from '../../support/test-clock.js';

const ADDRESS = 'https://prices.example/day';
const busy = (retryAfterSeconds?: number) => new TransientFault('HTTP 503', retryAfterSeconds);
const asText = (body: Uint8Array) => Effect.succeed(Buffer.from(body).toString());

async function fetching(script, { pauseSeconds = 5.5, gets = 1, hasProxy = false, read = asText } = {}) {
  const http = scriptedHttp(script, { hasProxy });
  const pipeline = Effect.flatMap(openPacedClient(pauseSeconds), (client) =>
    Effect.replicateEffect(client.get(ADDRESS, read), gets),
  );
  const ending = await runOnTestClock(pipeline, http.layer);
  const times = http.requests.map(({ atSeconds }) => atSeconds);
  return { ...ending, waits: times.slice(1).map((time, index) => time - times[index]) };
}

it('keeps the pause between requests', async () => {
  expect(await fetching(['a', 'b', 'c'], { gets: 3 })).toEqual({
    value: ['a', 'b', 'c'],
    waits: [5.5, 5.5],
    notices: [],
  });
});

it('doubles its wait, says so, and gives up at the sixth failure', async () => {
  const { error, waits, notices } = await fetching([busy()]);
  expect(waits).toEqual([5.5, 11, 22, 44, 88]);
  expect(notices).toEqual(
    [6, 11, 22, 44, 88].map((wait) => `prices.example: HTTP 503. Trying again in ${wait} s.`),
  );
  expect(error).toEqual(
    new RunError(
      'prices.example failed 6 times: HTTP 503. What was fetched is cached, so run the command again to carry on.',
    ),
  );
});

it('waits for Retry-After when that is longer, but never over five minutes', async () => {
  const { value, waits } = await fetching([busy(60), busy(2), busy(9999), 'a']);
  expect([value, waits]).toEqual([['a'], [60, 11, 300]]);
});

it('starts its back-off afresh for each request', async () => {
  const { waits } = await fetching([busy(), busy(), 'a', busy(), 'b'], { pauseSeconds: 1, gets: 2 });
  expect(waits).toEqual([1, 2, 1, 1]);
});

it('counts a fault in the body among the six tries', async () => {
  const read = () => Effect.fail(new TransientFault('a sign-in page'));
  const { error, waits } = await fetching([busy(), busy(), 'a'], { read, hasProxy: true });
  expect(waits).toHaveLength(5);
  expect(error.message).toContain('failed 6 times: a sign-in page. A proxy is set');
});

it('does not try again after a fault that will not pass', async () => {
  const missing = new RunError('HTTP 404');
  const { error, waits, notices } = await fetching([busy(), missing, 'a']);
  expect(error).toBe(missing);
  expect([waits.length, notices.length]).toEqual([1, 1]);
});
