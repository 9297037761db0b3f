// Time and memory for evaluate with the shipped caiso model. Arguments keep the jobs whose names hold them.
import { readFileSync, writeFileSync } from 'node:fs';
import {
  chosenJobs,
  countFrom,
  FRESH_PATH,
  onBoth,
  readArguments,
  scratchPath,
  show,
  yardstickSeconds,
  yearPath,
} from './support/measure.js';

const { against, words, repeats } = readArguments({ repeats: { type: 'string' } });
const REAL_YEARS = ['caiso-2023', 'caiso-2024', 'ercot-2022', 'ercot-2023'];
const MS_PER_HOUR = 3_600_000;

/** The real years in turn, dated end to end. Each has prices of its own, or the report would count it as a repeat. */
function tenYears() {
  let hourMs = Date.UTC(2005, 0, 1) - MS_PER_HOUR;
  return Array.from({ length: 10 }, (_, year) => {
    const [, ...lines] = readFileSync(yearPath(REAL_YEARS[year % REAL_YEARS.length]), 'utf8')
      .trim()
      .split('\n');
    return lines.map((line) => {
      const [, pv, energy, ...services] = line.split(',');
      const timestamp = `${new Date((hourMs += MS_PER_HOUR)).toISOString().slice(0, 19)}-08:00`;
      return [timestamp, pv, (energy * (1 + year / 50)).toFixed(3), ...services].join();
    });
  });
}

function dataFile(name, lines) {
  writeFileSync(scratchPath(name), `timestamp,pv,energy,reserve,reg_up,reg_down\n${lines.join('\n')}\n`);
  return scratchPath(name);
}

const REPORT = ['--out', FRESH_PATH];
const jobs = chosenJobs(
  {
    'one plant-year': { data: () => [yearPath('caiso-2024')], more: [], usualRepeats: 9 },
    'a year with a report': { data: () => [yearPath('caiso-2024')], more: REPORT, usualRepeats: 3 },
    'ten years in one file': {
      data: () => [dataFile('ten-years.csv', tenYears().flat())],
      more: REPORT,
      usualRepeats: 1,
    },
    'ten years in ten files': {
      data: () => tenYears().map((lines, year) => dataFile(`year-${year}.csv`, lines)),
      more: REPORT,
      usualRepeats: 1,
    },
  },
  words,
);

const yardstick = await yardstickSeconds();
console.log(`One yardstick is ${yardstick.toFixed(2)} s.`);
for (const [name, { data, more, usualRepeats }] of jobs) {
  const runs = onBoth(against, ['evaluate', '--policy', 'caiso', '--data', ...data(), ...more, '--json'], {
    repeats: repeats === undefined ? usualRepeats : countFrom('--repeats', repeats),
  });
  show(name, runs, yardstick, ({ results }) => ({
    operating: Math.round(results.reduce((sum, { period }) => sum + period.operating, 0)),
  }));
}
