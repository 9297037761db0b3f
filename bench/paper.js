// The paper's experiments. Arguments choose among: fixed, size, year, compare, table, settled.
// The first three train DDPG: `fixed` with five seeds and the others with one, unless --seeds says otherwise.
import { fileURLToPath } from 'node:url';
import {
  FRESH_PATH,
  onBoth,
  readArguments,
  refuse,
  show,
  WEEK,
  yardstickSeconds,
  yearPath,
} from './support/measure.js';
import { timeTraining, TRAINING_OPTIONS } from './support/training.js';

const options = readArguments(TRAINING_OPTIONS);
const case1 = ['--scenario', 'paper-case-1', '--data', WEEK];
const thousands = ({ median, min, max }) => [median, min, max].map((usd) => Math.round(usd / 1000));

/** Gives this build's output. */
function timed(name, ...args) {
  const runs = onBoth(options.against, [...args, '--out', FRESH_PATH, '--json']);
  show(name, runs, yardstick);
  return runs.ours.output;
}

const byDdpg = (name, usualSeeds, ...args) =>
  timeTraining(name, [...args, '--learner', 'ddpg'], { seeds: usualSeeds, ...options }, yardstick);

function studied(name) {
  const { groups } = timed(
    name,
    'study',
    fileURLToPath(new URL(`../studies/${name}.yaml`, import.meta.url)),
    '--data',
    WEEK,
  );
  for (const { scenario, design, results } of groups) {
    console.log(
      ' ',
      scenario,
      Object.values(design)
        .map(({ median }) => median)
        .join('/'),
      thousands(results[0].annual.netProfit),
    );
  }
}

const EXPERIMENTS = {
  fixed: () => byDdpg('fixed design', '5', 'train', ...case1, '--design', '11/3.75/15'),
  size: () => byDdpg('sizing the week', '1', 'size', ...case1),
  year: () => byDdpg('sizing a year', '1', 'size', '--data', yearPath('caiso-2023')),
  compare: () => {
    const comparison = timed('compare', 'compare', ...case1, '--design', '11/5/20');
    for (const { design, hybrid, coLocated } of [comparison, ...comparison.oversizing]) {
      console.log(
        ' ',
        design.pvMw,
        JSON.stringify(
          [hybrid, coLocated].map(({ results, boundOperating }) => [
            results[0].period.operating,
            boundOperating,
          ]),
        ),
      );
    }
  },
  table: () => studied('table-2'),
  settled: () => studied('table-2-settled'),
};
const names = Object.keys(EXPERIMENTS);
if (!options.words.every((word) => names.includes(word))) refuse(`The experiments are: ${names.join(', ')}.`);

const yardstick = await yardstickSeconds();
console.log(`One yardstick is ${yardstick.toFixed(2)} s.`);
for (const name of options.words.length > 0 ? options.words : names) EXPERIMENTS[name]();
