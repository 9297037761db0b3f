// On each route in turn, 64 uploads of 10 MB stall a byte short, at a service started here, on loopback.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { rounded, secondsOf } from './support/measure.js';
import { startService } from './support/service.js';

const [UPLOADS, BYTES, BIDS] = [64, 10_000_000, 20];
const { url, memoryMb, stop } = await startService();
const almostAll = Buffer.alloc(BYTES - 1, ' ');

async function stall(route) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  await once(socket, 'connect');
  socket.write(
    `POST /models/caiso/${route} HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: ${BYTES}\r\n\r\n`,
  );
  await new Promise((resolve) => socket.on('error', resolve).write(almostAll, resolve));
  return socket;
}

async function bid() {
  const response = await fetch(`${url}/models/caiso/bid`, {
    method: 'POST',
    body: JSON.stringify({ start: '2030-06-01T12:00:00-07:00', soc: 0.5 }),
    headers: { 'content-type': 'application/json' },
  });
  await response.json();
  return response.ok;
}

const stalled = [];
try {
  await bid();
  console.log({ stalled: 0, memoryMb: memoryMb() });
  for (const route of ['bid', 'evaluate']) {
    stalled.push(...(await Promise.all(Array.from({ length: UPLOADS }, () => stall(route)))));
    await pause(1000);
    let [answered, worstMs] = [0, 0];
    for (let turn = 0; turn < BIDS; turn++)
      worstMs = Math.max(worstMs, 1000 * (await secondsOf(async () => (answered += await bid()))));
    console.log({
      stalled: stalled.length,
      answered,
      of: BIDS,
      worstMs: rounded(worstMs),
      memoryMb: memoryMb(),
    });
  }
} finally {
  stalled.forEach((socket) => socket.destroy());
  await stop();
}
