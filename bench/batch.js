// Sweeps against bare onnxruntime on the same network and threads, and the cost of one plant-year.
// With `--against COMMIT`, also against that commit.
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { evaluate, loadData, loadPolicy } from '../dist/library/index.js';
import { THIS_BUILD } from './support/against.js';
import { bareRate } from './support/bare-actor.js';
import {
  command,
  median,
  onBoth,
  ratiosOf,
  readArguments,
  rounded,
  scratchPath,
  secondsOf,
} from './support/measure.js';

const [STEPS, REPEATS, ROUNDS] = [8760, 3, 15];
const GRIDS = {
  1000: '6:24:2/3:12:1/6:60:6',
  5000: '5.4:25:0.4/3:12:1/6:60:6',
  10_000: '5.2:25:0.2/3:12:1/6:60:6',
};

const { against } = readArguments();
const file = scratchPath('synthetic.csv');
command('data', 'sample', '--out', file);
const [data, policy] = [await loadData(file), await loadPolicy('caiso')];
const evaluating = ['evaluate', '--policy', 'caiso', '--data', file];

async function medianOf(work) {
  const values = [];
  while (values.length < REPEATS) values.push(await work());
  return median(values);
}

const bare = (contextRows) =>
  bareRate({
    actor: policy.model.actor,
    threads: availableParallelism(),
    steps: STEPS,
    plants: 500,
    contextRows,
  });

function secondsInProcess({ root }, designs) {
  const script = fileURLToPath(new URL('support/sweep-in-process.js', import.meta.url));
  return median(
    JSON.parse(execFileSync(process.execPath, [script, root, file, GRIDS[designs], String(REPEATS)])),
  );
}

const rateOf = (designs, seconds) => (designs * STEPS) / seconds;
const millions = (rate) => rounded(rate / 1e6, 2);

const bareUnshared = await medianOf(() => bare(500));
// The machine's speed drifts, so each round times the bare runtime just before and just after the sweeps.
const rounds = [];
while (rounds.length < ROUNDS) {
  const before = await bare(1);
  const ours = secondsInProcess(THIS_BUILD, 1000);
  const shared = (before + (await bare(1))) / 2;
  rounds.push({ ours, shared, theirs: against && secondsInProcess(against, 1000) });
}
const [thousand, bareShared] = ['ours', 'shared'].map((part) => median(rounds.map((round) => round[part])));
const sharesOf = (build) => rounds.map((round) => rounded(rateOf(1000, round[build]) / round.shared, 2));
const { ours, theirs } = onBoth(against, [...evaluating, '--sweep', GRIDS[5000], '--json'], {
  repeats: REPEATS,
});
const tenThousand = command(...evaluating, '--sweep', GRIDS[10_000]);

console.table({
  '1,000 designs in-process, start-up and forecaster included, s': rounded(thousand, 2),
  '  million plant-hours a second': millions(rateOf(1000, thousand)),
  'bare onnxruntime, million rows a second': millions(bareUnshared),
  '  our share of that': rounded(rateOf(1000, thousand) / bareUnshared, 2),
  'bare, with one row of context shared as we share it': millions(bareShared),
  '  our share of that rate': median(sharesOf('ours')),
  '    in each round': sharesOf('ours').join(' '),
  ...(against && {
    [`  the share of ${against.name}`]: median(sharesOf('theirs')),
  }),
  '5,000 designs as a command, s': rounded(ours.seconds, 2),
  ...(against && {
    [`  ${against.name}, s`]: rounded(theirs.seconds, 2),
    '  times as fast': ratiosOf({ ours, theirs }).timesAsFast,
    '  times less CPU': ratiosOf({ ours, theirs }).timesLessCpu,
    '  every row is the same': isDeepStrictEqual(ours.output.rows, theirs.output.rows),
  }),
  '10,000 designs as a command, over 1,000 in-process': rounded(tenThousand.seconds / thousand),
  '  its million plant-hours a second': millions(rateOf(10_000, tenThousand.seconds)),
  '  its peak MB': tenThousand.peakMb,
  'one plant-year in-process, s': rounded(
    await medianOf(() => secondsOf(() => evaluate({ policy, data }))),
    2,
  ),
  'one plant-year as a command, s': rounded(await medianOf(() => command(...evaluating).seconds), 2),
  '--help, s': rounded(await medianOf(() => command('--help').seconds), 2),
});
