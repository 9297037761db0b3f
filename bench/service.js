// Fifty clients send sound and malformed requests for a minute to a service started here, on loopback.
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { evaluate, loadPolicy, startBidding } from '../dist/library/index.js';
import { command, rounded, scratchPath, secondsOf } from './support/measure.js';
import { startService } from './support/service.js';

const [CLIENTS, SECONDS] = [50, 60];
const file = scratchPath('synthetic.csv');
command('data', 'sample', '--days', '14', '--out', file);
const data = readFileSync(file, 'utf8');
const opening = { start: '2030-06-01T12:00:00-07:00' };

const evaluations = await Promise.all(
  ['10/5/10', '15/10/20', '20/8/30'].map(async (design) => {
    const { operating } = (await evaluate({ policy: 'caiso', data: file, design })).results[0].period;
    return [
      'caiso/evaluate',
      JSON.stringify({ data, design }),
      200,
      (body) => body.results[0].period.operating === operating,
    ];
  }),
);
const session = await startBidding(await loadPolicy('ercot'), opening);
const { bids } = await session.bid({ soc: 0.3 });
const isRefusal = (body) => typeof body.error.message === 'string';
const REQUESTS = [
  ...evaluations,
  [
    'ercot/bid',
    JSON.stringify({ ...opening, soc: 0.3 }),
    200,
    (body) => JSON.stringify(body.bids) === JSON.stringify(bids),
  ],
  ['caiso/evaluate', '{"data": ', 400, isRefusal],
  ['caiso/evaluate', JSON.stringify({ data: data.replace(/,0,/, ',x,') }), 400, isRefusal],
  ['caiso/bid', JSON.stringify({ soc: 'full' }), 400, isRefusal],
  ['other/evaluate', '{}', 404, isRefusal],
];

const service = await startService();
const { url } = service;
const endMs = performance.now() + 1000 * SECONDS;
const counts = { right: 0, wrong: 0, busy: 0 };
const [healthMs, memoryMb] = [[], []];
const untilTheEnd = async (work) => {
  for (let turn = 0; performance.now() < endMs; turn++) await work(turn);
};

let exitStatus;
try {
  await Promise.all([
    ...Array.from({ length: CLIENTS }, (_, client) =>
      untilTheEnd(async (turn) => {
        const [route, body, status, isRight] = REQUESTS[(client + turn) % REQUESTS.length];
        const response = await fetch(`${url}/models/${route}`, {
          method: 'POST',
          body,
          headers: { 'content-type': 'application/json' },
        });
        const reply = await response.json();
        counts[
          response.status === 503 ? 'busy' : response.status === status && isRight(reply) ? 'right' : 'wrong'
        ]++;
      }),
    ),
    untilTheEnd(async (turn) => {
      await pause(200);
      healthMs.push(1000 * (await secondsOf(async () => (await fetch(`${url}/health`)).json())));
      if (turn % 40 === 39) memoryMb.push(service.memoryMb());
    }),
  ]);
} finally {
  exitStatus = await service.stop();
}
healthMs.sort((a, b) => a - b);
console.log({
  ...counts,
  healthMedianMs: rounded(healthMs[healthMs.length >> 1]),
  healthWorstMs: rounded(healthMs.at(-1)),
  memoryMb,
  exitStatus,
});
