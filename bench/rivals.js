// Our learner, over three seeds, against its rivals on a year that training never saw, and the days that make the gap.
// An argument names a folder of runs called caiso-2023-1 to ercot-2022-3, to save training them again.
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import {
  command,
  commandOn,
  readArguments,
  scratchPath,
  show,
  yardstickSeconds,
  yearPath,
} from './support/measure.js';

const {
  against,
  words: [runsFolder],
} = readArguments();
const SEEDS = [1, 2, 3];
const SPIKE_USD = 300;

const yardstick = await yardstickSeconds();
console.log(`One yardstick is ${yardstick.toFixed(2)} s.`);
/** Gives this build's first result. Later steps read what it writes, so the other build writes elsewhere. */
const timed = (name, ...args) => {
  const theirArgs = args.map((arg, index) =>
    ['--out', '--ledger'].includes(args[index - 1]) ? `${arg}.against` : arg,
  );
  const runs = {
    ours: command(...args, '--json'),
    theirs: against && commandOn(against, ...theirArgs, '--json'),
  };
  show(name, runs, yardstick, ({ results }) => ({
    operating: results && Math.round(results[0].period.operating),
  }));
  return runs.ours.output.results?.[0];
};

/** Each local day's operating revenue in a ledger, and what kind of day it was. */
function daysIn(ledger) {
  const { data } = Papa.parse(readFileSync(ledger, 'utf8'), { header: true, skipEmptyLines: true });
  const days = new Map();
  for (const { timestamp, energy, reserve, reg_up, operating_usd } of data) {
    const { usd, lowest, highest } = days.get(timestamp.slice(0, 10)) ?? { usd: 0, lowest: 0, highest: 0 };
    days.set(timestamp.slice(0, 10), {
      usd: usd + Number(operating_usd),
      lowest: Math.min(lowest, energy),
      highest: Math.max(highest, energy, reserve, reg_up),
    });
  }
  return [...days.values()].map(({ usd, lowest, highest }) => ({
    usd,
    kind: highest > SPIKE_USD ? 'spike' : lowest < 0 ? 'negative' : 'ordinary',
  }));
}

function showLead(ours, theirs) {
  for (const kind of ['negative', 'spike', 'ordinary']) {
    const leads = ours.flatMap((day, index) => (day.kind === kind ? [day.usd - theirs[index].usd] : []));
    const totalUsd = Math.round(leads.reduce((sum, usd) => sum + usd, 0));
    console.log(
      `  ${kind} days: ahead of MPC on ${leads.filter((usd) => usd > 0).length} of ${leads.length}, by ${totalUsd} in all`,
    );
  }
}

timed('verify', 'verify');
timed('bound, sizing caiso-2023', 'bound', '--data', yearPath('caiso-2023'));
for (const [seen, unseen] of [
  ['caiso-2023', 'caiso-2024'],
  ['ercot-2022', 'ercot-2023'],
]) {
  const design = ['--design', '15/10/20'];
  const plant = [...design, '--data', yearPath(unseen)];
  const played = (name, policy, ...more) => {
    const ledger = scratchPath(`${unseen} ${name}.csv`);
    const result = timed(
      `${unseen} ${name}`,
      'evaluate',
      '--policy',
      policy,
      ...plant,
      '--ledger',
      ledger,
      ...more,
    );
    return { ...result, days: daysIn(ledger) };
  };

  timed(`${unseen} bound`, 'bound', ...plant);
  const { benchmarks, days: mpcDays } = played('mpc, with the other rivals', 'mpc', '--benchmarks');
  const [leastUsd, mostUsd] = [benchmarks.solar, benchmarks.bound].map(({ period }) => period.operating);
  const showShares = (name, usd) =>
    console.log(
      `  ${name}`,
      Math.round(usd),
      ...[0, leastUsd].map((floor) => ((100 * (usd - floor)) / (mostUsd - floor)).toFixed(1)),
    );
  for (const name of ['solar', 'constant', 'mpc', 'bound'])
    showShares(name, benchmarks[name].period.operating);

  for (const seed of SEEDS) {
    const policy = runsFolder ? `${runsFolder}/${seen}-${seed}` : scratchPath(`${seen}-${seed}`);
    if (!runsFolder)
      timed(
        `training on ${seen}`,
        'train',
        ...design,
        '--data',
        yearPath(seen),
        '--seed',
        String(seed),
        '--out',
        policy,
      );
    const { period, days } = played(`learned, seed ${seed}`, policy);
    showShares('learned', period.operating);
    showLead(days, mpcDays);
  }
}
