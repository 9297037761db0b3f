// What the benchmarks that train have in common.
import { countFrom, FRESH_PATH, median, onBoth, rounded, show } from './measure.js';

/** `--seeds N` trains with seeds 1 to N. `--training NAME=VALUE` is passed on, which makes a quick trial of a script. */
export const TRAINING_OPTIONS = {
  seeds: { type: 'string' },
  training: { type: 'string', multiple: true, default: [] },
};

export const figuresOf = ({ design, results }) => ({
  design: Object.values(design).join('/'),
  operating: results.map(({ period }) => Math.round(period.operating)),
  netProfit: results.map(({ annual }) => Math.round(annual.netProfit)),
  constantNetProfit: results.map(({ constant }) => Math.round(constant.annual.netProfit)),
});

const MONEY = { operating: ({ period }) => period.operating, netProfit: ({ annual }) => annual.netProfit };

/** For each data file, how far this build's median over some runs is above the other's. */
function changesInPercent(runs) {
  const changesOf = (usdOf) =>
    runs[0].ours.output.results.map((_, file) => {
      const [ours, theirs] = ['ours', 'theirs'].map((build) =>
        median(runs.map((run) => usdOf(run[build].output.results[file]))),
      );
      return ours === theirs ? 0 : rounded((100 * (ours - theirs)) / Math.abs(theirs), 2);
    });
  return JSON.stringify(
    Object.fromEntries(Object.entries(MONEY).map(([name, usdOf]) => [name, changesOf(usdOf)])),
  );
}

/** Runs `size` or `train` on both builds for each seed, prints its cost and its money, and gives the runs. */
export function timeTraining(name, args, { against, seeds = '1', training }, yardstick) {
  const overrides = training.flatMap((setting) => ['--training', setting]);
  const count = countFrom('--seeds', seeds);
  const runs = Array.from({ length: count }, (_, index) => {
    const seed = String(index + 1);
    const run = onBoth(against, [...args, ...overrides, '--seed', seed, '--out', FRESH_PATH, '--json']);
    show(count > 1 ? `${name}, seed ${seed}` : name, run, yardstick, figuresOf);
    if (against) console.log('  change in money, %', changesInPercent([run]));
    return run;
  });
  if (against && count > 1) {
    const timesAsFast = rounded(median(runs.map(({ ours, theirs }) => theirs.seconds / ours.seconds)), 2);
    console.log(
      `${name}, median of ${count} seeds: ${timesAsFast} times as fast; change in money, %`,
      changesInPercent(runs),
    );
  }
  return runs;
}
