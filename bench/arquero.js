// Each join, resampling and total, with arquero and with plain loops. A ratio above 1 means that arquero is slower.
// Times are CPU times, the best of several interleaved runs, so that other processes disturb them little.
import { execFileSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { op, table } from 'arquero';
import { MONEY_PARTS } from '../dist/core/market/money.js';
import { defaultScenario } from '../dist/core/scenario/scenario.js';
import { CHANNELS, instantMs, localMs, timestampAt } from '../dist/core/series/series.js';
import { syntheticYear } from '../dist/core/series/synthetic.js';
import { MS_PER_DAY, MS_PER_MINUTE } from '../dist/core/series/time.js';
import { NO_FLOWS, withFlows } from '../dist/core/simulation/energy-flows.js';
import { roundedForChart } from '../dist/report/html/elements.js';
import { digestLedger, HOUR_AHEAD_READERS } from '../dist/report/ledger-digest.js';
import { inTimeOrder } from '../dist/tables/data-file/time-order.js';
import { valuesWithin, zeroWhereAbsent } from '../dist/tables/import/join/gaps.js';
import { withoutRepeatedTimes } from '../dist/tables/import/join/merge-segments.js';
import { meansOfRuns, resampled } from '../dist/tables/import/join/resample.js';
import { AUDIT_COLUMNS, auditedRow } from '../dist/tables/ledger/audited-rows.js';
import { rounded } from './support/measure.js';

const RUNS = 7;
const SIZES = {
  'an hourly year': { stepMinutes: 60, days: 365 },
  'a 5-minute year': { stepMinutes: 5, days: 365 },
  'five 5-minute years': { stepMinutes: 5, days: 1826 },
};

const numbersIn = (data, name) => data.array(name, Float64Array);
const spanOf = (series) => ({ startMs: series.startMs, endMs: instantMs(series, series.pv.length) });
/** arquero joins faster on small integers than on instants. */
const stepNumbers = ({ startMs, stepMinutes }, startsMs) =>
  new Int32Array(startsMs.map((ms) => (ms - startMs) / (stepMinutes * MS_PER_MINUTE)));
const mapColumns = (columns, change) =>
  Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, change(values, name)]));

function joinSources(series, startsMs) {
  const { stepMinutes, energy, reserve, regUp, regDown, pv } = series;
  const span = spanOf(series);
  const onGrid = (channel) => {
    const own = { channel, stepMinutes, startsMs, values: series[channel] };
    const values = valuesWithin(own, span, { fillHours: 0, alwaysFillHours: 0 });
    return resampled(own, values, span, stepMinutes);
  };
  return {
    loops: () => CHANNELS.map(onGrid),
    arquero: () => {
      const step = stepNumbers(series, startsMs);
      const joined = table({ step, energy })
        .lookup(table({ step, reserve, regUp, regDown }), 'step', 'reserve', 'regUp', 'regDown')
        .lookup(table({ step, pv }), 'step', 'pv');
      return CHANNELS.map((channel) => numbersIn(joined, channel));
    },
  };
}

function joinSparsePrices(series, allStartsMs) {
  const isPriced = (_, row) => row % 3 !== 1;
  const [startsMs, values] = [allStartsMs.filter(isPriced), series.reserve.filter(isPriced)];
  const { stepMinutes } = series;
  return {
    loops: () => {
      const { series: whole, absentHours } = zeroWhereAbsent(
        { stepMinutes, startsMs, values },
        spanOf(series),
      );
      return [whole.startsMs, whole.values, absentHours];
    },
    arquero: () => {
      const grid = table({ step: new Int32Array(series.pv.length).map((_, row) => row) });
      const known = table({ step: stepNumbers(series, startsMs), values });
      const found = numbersIn(grid.lookup(known, 'step', 'values'), 'values');
      return [
        found.map((_, row) => instantMs(series, row)),
        found.map((value) => (Number.isNaN(value) ? 0 : value)),
        (found.filter(Number.isNaN).length * stepMinutes) / 60,
      ];
    },
  };
}

function dropRepeats({ energy }, allStartsMs) {
  const withOverlaps = (column) => column.map((_, row) => column[row % 24 === 1 ? row - 1 : row]);
  const [startsMs, values] = [withOverlaps(allStartsMs), withOverlaps(energy)];
  return {
    loops: () => withoutRepeatedTimes(startsMs, values),
    arquero: () => ({ ...table({ startsMs, values }).dedupe('startsMs').reify().data() }),
  };
}

function sortByTime(series, startsMs) {
  const newestFirst = mapColumns(
    { startsMs, ...Object.fromEntries(CHANNELS.map((channel) => [channel, series[channel]])) },
    (values) => values.toReversed(),
  );
  return {
    loops: () => {
      const times = newestFirst.startsMs;
      const order = new Uint32Array(times.length).map((_, row) => row).sort((a, b) => times[a] - times[b]);
      return mapColumns(newestFirst, (values) => values.map((_, row) => values[order[row]]));
    },
    arquero: () => inTimeOrder(newestFirst),
  };
}

function averageTwelveSteps({ energy }) {
  // A running mean, as arquero's is, so that the last digits agree.
  const meanFrom = (start) => {
    let mean = 0;
    for (let step = 0; step < 12; step++) mean += (energy[start + step] - mean) / (step + 1);
    return mean;
  };
  return {
    loops: () => new Float64Array(energy.length / 12).map((_, run) => meanFrom(12 * run)),
    arquero: () => meansOfRuns(energy, 12),
  };
}

function holdForTwelveSteps(series, startsMs) {
  const stepMinutes = 12 * series.stepMinutes;
  const values = series.energy.filter((_, row) => row % 12 === 0);
  return {
    loops: () => resampled({ stepMinutes, startsMs }, values, spanOf(series), series.stepMinutes),
    arquero: () => {
      const steps = new Array(values.length).fill(new Array(12).fill(0));
      return numbersIn(table({ values, steps }).unroll('steps', { drop: 'steps' }), 'values');
    },
  };
}

function digestWithArquero(plant, series, intervalAt) {
  const rows = series.pv.length;
  const [names, readers] = [Object.keys(HOUR_AHEAD_READERS), Object.values(HOUR_AHEAD_READERS)];
  const [hourly, money] = [names, MONEY_PARTS].map((each) => each.map(() => new Float64Array(rows)));
  const [hours, months] = [new Int32Array(rows), new Array(rows)];
  const days = [];
  let [flows, lastDay, month] = [NO_FLOWS];
  for (let row = 0; row < rows; row++) {
    const interval = intervalAt(row);
    hours[row] = Math.floor((row * series.stepMinutes) / 60);
    const day = Math.floor(localMs(series, row) / MS_PER_DAY);
    if (day !== lastDay) {
      days.push([timestampAt(series, row).slice(0, 10), hours[row]]);
      [lastDay, month] = [day, days.at(-1)[0].slice(0, 7)];
    }
    months[row] = month;
    flows = withFlows(flows, plant, interval);
    readers.forEach((read, index) => (hourly[index][row] = read(interval, plant)));
    MONEY_PARTS.forEach((part, index) => (money[index][row] = interval.money[part]));
  }
  const totals = (keys, columnNames, columns) =>
    table({ keys, ...Object.fromEntries(columnNames.map((name, index) => [name, columns[index]])) })
      .groupby('keys')
      .rollup({ count: op.count(), ...Object.fromEntries(columnNames.map((name) => [name, op.sum(name)])) });
  const [byHour, byMonth] = [totals(hours, names, hourly), totals(months, MONEY_PARTS, money)];
  const counts = byHour.array('count');
  const meansOf = (name) =>
    Array.from(byHour.array(name), (sum, hour) => roundedForChart(sum / counts[hour]));
  const moneyIn = (totalled) => Object.fromEntries(MONEY_PARTS.map((part) => [part, totalled[part]]));
  return {
    flows,
    monthly: new Map(byMonth.objects().map((totalled) => [totalled.keys, moneyIn(totalled)])),
    dispatch: { days, columns: Object.fromEntries(names.map((name) => [name, meansOf(name)])) },
  };
}

function totalByHourAndMonth(series) {
  const design = { pvMw: 15, batteryMw: 10, batteryMwh: 20 };
  const plant = { design, scenario: defaultScenario, stepHours: series.stepMinutes / 60 };
  const extras = Object.fromEntries(
    AUDIT_COLUMNS.required.map((name, index) => [name, series[CHANNELS[index % CHANNELS.length]]]),
  );
  const intervalAt = (row) => auditedRow({ extras }, series, row);
  return {
    loops: () => digestLedger(plant, series, intervalAt),
    arquero: () => digestWithArquero(plant, series, intervalAt),
  };
}

const JOBS = [
  joinSources,
  joinSparsePrices,
  dropRepeats,
  sortByTime,
  averageTwelveSteps,
  holdForTwelveSteps,
  totalByHourAndMonth,
];
/** `data import` loads arquero in any case. These jobs run in commands that otherwise would not. */
const PAYS_FOR_LOADING = [sortByTime, totalByHourAndMonth];

async function cpuMsOf(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function loadingCpuMs() {
  const script = `console.log(await (${cpuMsOf})(() => import('arquero')))`;
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' };
  return parseFloat(execFileSync(process.execPath, ['--input-type=module', '--eval', script], options));
}

const loadMs = Math.min(...Array.from({ length: RUNS }, loadingCpuMs));
console.log(`Loading arquero takes ${rounded(loadMs)} ms.`);
for (const [size, shape] of Object.entries(SIZES)) {
  const series = syntheticYear({ market: 'california', year: 2015, seed: 1, ...shape });
  const startsMs = series.pv.map((_, row) => series.startMs + row * series.stepMinutes * MS_PER_MINUTE);
  for (const job of JOBS) {
    const { loops, arquero } = job(series, startsMs);
    const sameResult = isDeepStrictEqual(await loops(), await arquero());
    let [loopsMs, arqueroMs] = [Infinity, Infinity];
    for (let run = 0; run < RUNS; run++) {
      loopsMs = Math.min(loopsMs, await cpuMsOf(loops));
      arqueroMs = Math.min(arqueroMs, await cpuMsOf(arquero));
    }
    console.log(
      `${job.name}, ${size}`,
      JSON.stringify({
        loopsMs: rounded(loopsMs, 2),
        arqueroMs: rounded(arqueroMs, 2),
        ratio: rounded(arqueroMs / loopsMs, 2),
        ratioWithLoading: PAYS_FOR_LOADING.includes(job)
          ? rounded((arqueroMs + loadMs) / loopsMs, 2)
          : undefined,
        sameResult,
      }),
    );
  }
}
