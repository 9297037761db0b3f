// Generated days of the two-settlement market. Their prices and sunshine are synthetic, and wilder than real ones.
import fc from 'fast-check';
import { seededRandom } from '../core/math/random.js';
import { formatDesign } from '../core/plant/design.js';
import type { Plant } from '../core/plant/plant.js';
import { lengthOf, timestampAt, type Series } from '../core/series/series.js';
import { MS_PER_MINUTE } from '../core/series/time.js';
import { recordOf } from './arbitraries.js';
import { arbitraryTradingPlant, type TradingLimits } from './trading-cases.js';

/** A plant, and a series at its step. */
export interface SeriesCase {
  readonly plant: Plant;
  readonly series: Series;
  /** For whatever else a check draws at random. */
  readonly seed: number;
}

interface Clock {
  readonly offsetMinutes: number;
  /** How far it jumps, and at which hour after the first midnight. */
  readonly changeMinutes: number;
  readonly changeHour: number;
}

const CLOCKS: readonly Clock[] = [
  { offsetMinutes: -360, changeMinutes: 0, changeHour: 0 },
  ...[26, 50].flatMap((changeHour) => [
    { offsetMinutes: -360, changeMinutes: 60, changeHour },
    { offsetMinutes: -300, changeMinutes: -60, changeHour },
  ]),
  { offsetMinutes: 330, changeMinutes: 0, changeHour: 0 },
  // Some zones change their clocks at midnight.
  { offsetMinutes: -240, changeMinutes: 60, changeHour: 48 },
  { offsetMinutes: -180, changeMinutes: -60, changeHour: 48 },
];

const FIRST_MIDNIGHT_MS = Date.UTC(2030, 2, 9);

function seriesOf(
  clock: Clock,
  startMinute: number,
  hours: number,
  stepMinutes: number,
  seed: number,
): Series {
  const rows = new Float64Array(Math.ceil((hours * 60) / stepMinutes));
  const hourAt = (row: number): number => (startMinute + row * stepMinutes) / 60;
  const random = seededRandom(seed, 'series');
  const price = (usual: number): number => {
    const draw = random.uniform();
    return usual * random.between(0.2, 2) * (draw < 0.1 ? -1 : draw < 0.13 ? 100 : draw < 0.16 ? 0 : 1);
  };
  const hourly = (usual: number): Float64Array => {
    const prices = Array.from({ length: Math.ceil(hourAt(rows.length)) }, () => price(usual));
    return rows.map((_, row) => prices[Math.floor(hourAt(row))]);
  };
  return {
    startMs: FIRST_MIDNIGHT_MS + (startMinute - clock.offsetMinutes) * MS_PER_MINUTE,
    stepMinutes,
    utcOffsetMinutes: Int16Array.from(
      rows,
      (_, row) => clock.offsetMinutes + (hourAt(row) >= clock.changeHour ? clock.changeMinutes : 0),
    ),
    pv: rows.map((_, row) => Math.max(0, -Math.cos((Math.PI * hourAt(row)) / 12)) * random.between(0.2, 1.1)),
    energy: hourly(40),
    reserve: hourly(5),
    regUp: hourly(8),
    regDown: hourly(6),
    energyRt: rows.map(() => price(40)),
  };
}

/** What a failure prints, in place of every number of the series. */
function describeCase({ plant, series, seed }: SeriesCase): string {
  const rows = `${lengthOf(series)} rows of ${series.stepMinutes} minutes`;
  const span = `from ${timestampAt(series, 0)} to ${timestampAt(series, lengthOf(series) - 1)}`;
  return `${formatDesign(plant.design)}, ${rows} ${span}, seed ${seed}, in ${JSON.stringify(plant.scenario)}`;
}

/**
 * Two to three and a half days, mostly at 60, 15 or 5 minutes. They may hold a clock change, and start at any time of
 * day, so before or after gate closure.
 */
export const arbitrarySeriesCase = (limits: TradingLimits = {}): fc.Arbitrary<SeriesCase> =>
  recordOf({
    plant: arbitraryTradingPlant(limits),
    clock: fc.constantFrom(...CLOCKS),
    startHour: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 23 })),
    stepsPastHour: fc.oneof(fc.constant(0), fc.nat(11)),
    hours: fc.constantFrom(60, 49, 72, 84),
    seed: fc.noShrink(fc.nat()),
  }).map(({ plant, clock, startHour, stepsPastHour, hours, seed }) => {
    const stepMinutes = Math.round(plant.stepHours * 60);
    const startMinute = 60 * startHour + ((stepsPastHour * stepMinutes) % 60);
    const each = { plant, series: seriesOf(clock, startMinute, hours, stepMinutes, seed), seed };
    return Object.defineProperty(each, fc.toStringMethod, { value: () => describeCase(each) });
  });
