// The two-settlement market on years that training never saw: our learner over three seeds, its rivals, and the bound.
// Arguments choose among: ercot, caiso, new-york, sizing, quarter-hours.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import {
  chosenJobs,
  command,
  countFrom,
  dataPath,
  median,
  readArguments,
  rounded,
  scratchPath,
  yardstickSeconds,
} from './support/measure.js';
import { TRAINING_OPTIONS } from './support/training.js';

const { words, seeds = '3', training } = readArguments(TRAINING_OPTIONS);
const SEEDS = Array.from({ length: countFrom('--seeds', seeds) }, (_, index) => String(index + 1));
const SPIKE_USD = 300;
const HYBRID = ['--scenario', 'two-settlement', '--design', '15/10/20'];

const fileOf = (name) => dataPath('two-settlement', name);
const overrides = training.flatMap((setting) => ['--training', setting]);
const lessGain = ({ period }) => period.operating - period.dayAheadGain;

const yardstick = await yardstickSeconds();
console.log(
  `One yardstick is ${yardstick.toFixed(2)} s. Money is operating revenue less the day-ahead gain.`,
);

/** Runs a command, prints its time and its last file's money, and gives that file's result. */
function timed(name, ...args) {
  const { seconds, peakMb, output } = command(...args, '--json');
  const result = output.results.at(-1);
  const { serviceSoldMwHours, undeliveredServiceMwHours } = result.flows ?? {};
  const figures = {
    usd: Math.round(lessGain(result)),
    gainUsd: Math.round(result.period.dayAheadGain),
    undeliveredPercent: serviceSoldMwHours
      ? rounded((100 * undeliveredServiceMwHours) / serviceSoldMwHours, 2)
      : undefined,
    seconds: rounded(seconds),
    yardsticks: rounded(seconds / yardstick),
    peakMb: Math.round(peakMb),
  };
  console.log(name, JSON.stringify(figures));
  return result;
}

/** Each local day's money in a ledger, and what kind of day it was. */
function daysIn(ledger) {
  const { data } = Papa.parse(readFileSync(ledger, 'utf8'), { header: true, skipEmptyLines: true });
  const days = new Map();
  for (const row of data) {
    const date = row.timestamp.slice(0, 10);
    const { usd, lowest, highest } = days.get(date) ?? { usd: 0, lowest: 0, highest: 0 };
    days.set(date, {
      usd: usd + (row.operating_usd - row.day_ahead_gain_usd),
      lowest: Math.min(lowest, row.energy_rt),
      highest: Math.max(highest, row.energy_rt, row.reserve, row.reg_up),
    });
  }
  return [...days.values()].map(({ usd, lowest, highest }) => ({
    usd,
    kind: highest > SPIKE_USD ? 'spike' : lowest < 0 ? 'negative' : 'ordinary',
  }));
}

function showLead(ours, theirs) {
  for (const kind of ['spike', 'negative', 'ordinary']) {
    const leads = ours.flatMap((day, index) => (day.kind === kind ? [day.usd - theirs[index].usd] : []));
    const [ahead, usd] = [leads.filter((lead) => lead > 0), leads.reduce((sum, lead) => sum + lead, 0)];
    console.log(
      `  ${kind} days: ahead of MPC on ${ahead.length} of ${leads.length}, by ${Math.round(usd)} in all`,
    );
  }
}

function trainAndScore(name, plant, seen, unseen, seed) {
  const [out, ledger] = [scratchPath(`${name}-${seed}`), scratchPath(`${name}-${seed}.csv`)];
  timed(
    `${name}: training, seed ${seed}`,
    'train',
    ...plant,
    '--data',
    seen,
    ...overrides,
    '--seed',
    seed,
    '--out',
    out,
  );
  const result = timed(
    `${name}: learned, seed ${seed}`,
    'evaluate',
    '--policy',
    out,
    '--data',
    unseen,
    '--ledger',
    ledger,
  );
  const { laws } = command('verify', '--ledger', ledger, ...plant, '--json').output;
  console.log(`  its ledger keeps ${laws.filter(({ holds }) => holds).length} laws of ${laws.length}`);
  return { usd: lessGain(result), ledger };
}

function againstRivals(name, plant, seen, unseen) {
  const onTest = [...plant, '--data', fileOf(unseen)];
  const mpcLedger = scratchPath(`${name}-mpc.csv`);
  timed(`${name}: bound`, 'bound', ...onTest);
  timed(`${name}: schedule`, 'evaluate', '--policy', 'schedule', ...onTest);
  // Its time takes in the two above again, and plain solar, which is no policy of its own.
  const { benchmarks } = timed(
    `${name}: MPC, with every rival`,
    'evaluate',
    '--policy',
    'mpc',
    ...onTest,
    '--benchmarks',
    '--ledger',
    mpcLedger,
  );
  console.log(`${name}: plain solar`, Math.round(lessGain(benchmarks.solar)));
  const mpcDays = daysIn(mpcLedger);
  const earned = SEEDS.map((seed) => {
    const { usd, ledger } = trainAndScore(name, plant, fileOf(seen), fileOf(unseen), seed);
    showLead(daysIn(ledger), mpcDays);
    return usd;
  });
  console.log(`${name}: learned, median`, Math.round(median(earned)));
}

function sizing() {
  const [hourAhead, traded] = ['default', 'two-settlement'].map((scenario) =>
    command(
      'size',
      '--scenario',
      scenario,
      '--data',
      fileOf('caiso-2023.csv'),
      ...overrides,
      '--out',
      scratchPath(scenario),
      '--json',
    ),
  );
  const { design, results } = traded.output;
  console.log(
    `sizing: ${rounded(traded.seconds)} s, which is ${rounded(traded.seconds / hourAhead.seconds, 2)} times the paper's market.`,
    `${Object.values(design).join('/')} nets ${Math.round(results[0].annual.netProfit - results[0].period.dayAheadGain)}, in ${Math.round(traded.peakMb)} MB`,
  );
}

/** ERCOT's real-time prices by the quarter hour, against the same years by the hour in the `ercot` job. */
function quarterHours() {
  const [seen, unseen] = [2022, 2023].map((year) => {
    const out = scratchPath(`ercot-${year}-15min.csv`);
    const sources = [
      '--data',
      fileOf(`ercot-${year}.csv`),
      '--energy-rt',
      fileOf(`ercot-${year}-real-time-15min.csv.gz`),
    ];
    command('data', 'import', ...sources, '--out', out, '--json');
    return out;
  });
  timed('quarter-hours: bound', 'bound', ...HYBRID, '--data', unseen);
  const earned = SEEDS.map((seed) => trainAndScore('quarter-hours', HYBRID, seen, unseen, seed).usd);
  console.log('quarter-hours: learned, median', Math.round(median(earned)));
}

const battery = ['--scenario', fileOf('arbitrage.yaml'), '--design', '0/0.5/1'];
const JOBS = {
  ercot: () => againstRivals('ercot', HYBRID, 'ercot-2022.csv', 'ercot-2023.csv'),
  caiso: () => againstRivals('caiso', HYBRID, 'caiso-2023.csv', 'caiso-2024.csv'),
  'new-york': () => againstRivals('new-york', battery, 'nyiso-nyc-2017-2018.csv.gz', 'nyiso-nyc-2019.csv.gz'),
  sizing,
  'quarter-hours': quarterHours,
};
for (const [, job] of chosenJobs(JOBS, words)) job();
