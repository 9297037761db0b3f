// Cancels threaded sweeps at seeded moments, from before their threads start until these are busy.
// Usage: node bench/cancel.js [sweeps]. The process must live to print its figures.
import { seededRandom } from '../dist/core/math/random.js';
import { loadData, loadPolicy, sweep } from '../dist/library/index.js';
import { command, rounded, scratchPath, secondsOf } from './support/measure.js';

const SWEEPS = Number(process.argv[2] ?? 200);
const file = scratchPath('synthetic.csv');
command('data', 'sample', '--days', '30', '--out', file);
const options = { policy: await loadPolicy('caiso'), data: await loadData(file), jobs: 2 };
const [SHORT, LONG] = ['1:10:1/1:10:1/1:10:1', '1:20:1/1:20:1/1:50:1'];

let before;
const windowMs = 1000 * (await secondsOf(async () => (before = await sweep({ ...options, designs: SHORT }))));
const random = seededRandom(1, 'cancellations');
const stopMs = [];
for (let turn = 0; turn < SWEEPS; turn++) {
  const signal = AbortSignal.timeout(Math.round(random.uniform() * windowMs));
  let cancelledMs;
  signal.addEventListener('abort', () => (cancelledMs = performance.now()));
  await sweep({ ...options, designs: LONG, signal }).catch((error) => {
    if (error !== signal.reason) throw error;
    stopMs.push(performance.now() - cancelledMs);
  });
}
const after = await sweep({ ...options, designs: SHORT });

stopMs.sort((a, b) => a - b);
console.log(
  JSON.stringify({
    cancelled: stopMs.length,
    threads: after.threads,
    sameRowsAfterwards: JSON.stringify(after.rows) === JSON.stringify(before.rows),
    stopMedianMs: rounded(stopMs[stopMs.length >> 1]),
    stopWorstMs: rounded(stopMs.at(-1)),
    memoryMb: Math.round(process.memoryUsage.rss() / 1e6),
  }),
);
