// What fused kernels and threads are each worth: one short training run on the paper's week, three ways.
import { availableParallelism } from 'node:os';
import { command, rounded, scratchPath, WEEK } from './support/measure.js';

const WAYS = [
  ['stock', 1],
  ['fused', 1],
  ['fused', availableParallelism()],
];

const runs = WAYS.map(([kernels, threads], index) => {
  process.env.SUNSTACK_KERNELS = kernels;
  const flags = ['--design', '15/10/20', '--threads', String(threads), '--out', scratchPath(`run-${index}`)];
  return { kernels, threads, ...command('train', '--data', WEEK, ...flags, '--json') };
});

console.table(
  runs.map(({ kernels, threads, seconds, output }) => ({
    kernels,
    threads,
    seconds: rounded(seconds),
    timesAsFast: rounded(runs[0].seconds / seconds, 2),
    operating: Math.round(output.results[0].period.operating),
    model: output.policy.sha256.slice(0, 8),
  })),
);
