// Imports one, five and ten years of five-minute rows from three files, to show that time grows in line with size.
import { writeFileSync } from 'node:fs';
import { syntheticYear } from '../dist/core/series/synthetic.js';
import { offsetsOf } from '../dist/tables/cells/zones.js';
import { onBoth, readArguments, rounded, scratchPath, show, yardstickSeconds } from './support/measure.js';

const { against } = readArguments();
const ZONE = 'America/Los_Angeles';
const offsetAt = offsetsOf(ZONE);
const utc = (ms) => new Date(ms).toISOString().slice(0, 19);
const local = (ms) => utc(ms + offsetAt(ms) * 60_000).replace('T', ' ');

function sourcesFor(years) {
  const series = syntheticYear({
    market: 'california',
    year: 2015,
    seed: 1,
    stepMinutes: 5,
    days: Math.round(365.25 * years),
  });
  const write = (kind, header, lineAt) => {
    const lines = Array.from(series.pv, (_, row) => lineAt(series.startMs + row * 300_000, row));
    writeFileSync(scratchPath(`${kind}.csv`), `${header}\n${lines.join('\n')}\n`);
    return [`--${kind}`, scratchPath(`${kind}.csv`)];
  };
  return [
    ...write('energy', 'Time,Location,LMP', (ms, row) => `${local(ms)},HUB,${series.energy[row]}`),
    ...write(
      'ancillary',
      'Interval Start,RRS,REGUP,REGDN',
      (ms, row) => `${utc(ms)}Z,${series.reserve[row]},${series.regUp[row]},${series.regDown[row]}`,
    ),
    ...write(
      'pv',
      'UTC Interval Ending,Solar (kW)',
      (ms, row) => `${utc(ms + 300_000)},${Math.round(5000 * series.pv[row])}`,
    ),
  ];
}

const yardstick = await yardstickSeconds();
console.log(`One yardstick is ${yardstick.toFixed(2)} s.`);
let oneYear;
for (const years of [1, 5, 10]) {
  const runs = onBoth(against, [
    'data',
    'import',
    ...sourcesFor(years),
    '--timezone',
    ZONE,
    '--pv-capacity-mw',
    '5',
    '--out',
    scratchPath('out.csv'),
    '--force',
    '--json',
  ]);
  oneYear ??= runs.ours.seconds;
  show(`${years} years`, runs, yardstick, ({ rows }) => ({ rows }));
  console.log('  times one year', rounded(runs.ours.seconds / oneYear));
}
