import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { csvOf, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';
import { serving } from '../support/service.js';

const UPLOADS = 64;
const observed = { pv: 0.5, energy: 20, reserve: 1, regUp: 2, regDown: 9 };
// A week of 5-minute history, so that the bid itself comes in several pieces.
const bid = {
  start: '2030-06-01T12:00:00-07:00',
  soc: 0.5,
  stepMinutes: 5,
  history: Array(2016).fill(observed),
};
const evaluation = { data: csvOf(syntheticDays(2)) };

/** Sends the start of a request to our own service, and then nothing. */
async function stall(url: string, start: string | Buffer) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => undefined);
  const upload = { socket, heard: '' };
  socket.on('data', (text) => (upload.heard += text));
  await new Promise((resolve) => socket.write(start, resolve));
  return upload;
}

const startOf = (route: string, declaredBytes: number | undefined, sentBytes: number) =>
  `POST /models/caiso/${route} HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\n` +
  (declaredBytes === undefined
    ? `transfer-encoding: chunked\r\n\r\n${(sentBytes + 1).toString(16)}\r\n`
    : `content-length: ${declaredBytes}\r\n\r\n`) +
  ' '.repeat(sentBytes);

const stallMany = (url: string, start: string) =>
  Promise.all(Array.from({ length: UPLOADS }, () => stall(url, start)));

const { ask, url, child, done } = await serving('--max-body-mb', '1', '--max-held-mb', '4', '--jobs', '1');

it.each(
  ['bid', 'evaluate'].flatMap((route) => [
    [route, 1_000_000, 0, 0],
    [route, 100, 10, 0],
    [route, 62_500, 62_499, 0],
    [route, 1_000_000, 999_999, UPLOADS - 4],
    [route, undefined, 999_999, UPLOADS - 4],
  ]),
)(
  'answers while 64 uploads to %s stall, of %s bytes with %d sent',
  async (route, declared, sent, dropped) => {
    const uploads = await stallMany(url, startOf(route, declared, sent));
    const refused = () =>
      uploads.filter(({ heard }) => /^HTTP\/1.1 503 [^]*retry-after: 1/.test(heard)).length;
    // No more than 4 MB is held, so all but four of the large ones must be dropped.
    await expect.poll(refused, { timeout: 20_000 }).toBeGreaterThanOrEqual(dropped);
    await pause(100);
    expect((await ask('/models/caiso/bid', bid)).status).toBe(200);
    expect((await ask('/models/caiso/evaluate', evaluation)).status).toBe(200);
    uploads.forEach(({ socket }) => socket.destroy());
  },
);

it('on SIGTERM, answers an upload that is still arriving, and hangs up on those that have stalled', async () => {
  const body = JSON.stringify(evaluation);
  const stalled = [await stall(url, startOf('bid', 100, 10)), await stall(url, 'POST /models/caiso/bid HT')];
  let spacesLeft = 10_000;
  const start = startOf('evaluate', spacesLeft + body.length, 0);
  const arriving = await stall(url, start.replace('\r\n', '\r\nexpect: 100-continue\r\n'));
  const trickle = setInterval(() => (spacesLeft--, arriving.socket.write(' ')), 50);
  // A connection that the service has not yet taken up would simply be refused.
  await expect.poll(() => arriving.heard, { timeout: 60_000 }).toMatch(/^HTTP\/1.1 100/);
  arriving.heard = '';
  child.kill('SIGTERM');
  await expect.poll(() => stalled.every(({ socket }) => socket.closed), { timeout: 60_000 }).toBe(true);
  clearInterval(trickle);
  arriving.socket.write(' '.repeat(spacesLeft) + body);
  await expect.poll(() => arriving.heard, { timeout: 60_000 }).toMatch(/^HTTP\/1.1 200/);
  expect((await done).status).toBe(0);
});

it('refuses to start with less room than one body needs', async () => {
  expect(await sunstack('serve', '--port', '0', '--max-held-mb', '5')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--max-held-mb must be at least --max-body-mb (10)'),
  });
});
