// Trains a battery alone on two years of New York's five-minute prices, and tests it on the third.
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse, stringify } from 'yaml';
import { dataPath, readArguments, refuse, scratchPath, yardstickSeconds } from './support/measure.js';
import { timeTraining, TRAINING_OPTIONS } from './support/training.js';

const options = readArguments(TRAINING_OPTIONS);
if (options.words.length > 0) refuse('This benchmark has one job, so it takes only options.');

function written(name, text) {
  writeFileSync(scratchPath(name), text);
  return scratchPath(name);
}

/** The real-time price takes the name `energy`. The day-ahead price takes one that no command reads. */
function atRealTimePrices(name) {
  const text = gunzipSync(readFileSync(dataPath('two-settlement', `${name}.csv.gz`))).toString();
  const renamed = { energy: 'unused', energy_rt: 'energy' };
  return written(
    `${name}.csv`,
    text.replace(/^.*/, (header) => header.replace(/\w+/g, (column) => renamed[column] ?? column)),
  );
}

function plantInHourAheadMarket() {
  const scenario = parse(readFileSync(dataPath('two-settlement', 'arbitrage.yaml'), 'utf8'));
  delete scenario.extends;
  delete scenario.market.dayAheadEnergy;
  return written('plant.yaml', stringify(scenario));
}

const data = [
  '--data',
  atRealTimePrices('nyiso-nyc-2017-2018'),
  '--test',
  atRealTimePrices('nyiso-nyc-2019'),
];
const plant = ['--design', '0/0.5/1', '--scenario', plantInHourAheadMarket()];
const yardstick = await yardstickSeconds();
console.log(`One yardstick is ${yardstick.toFixed(2)} s.`);
timeTraining('train nyiso 2017-2018, unseen 2019', ['train', ...data, ...plant], options, yardstick);
