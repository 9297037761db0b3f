// Made-up variations on a two-settlement series, for training alone.
import { meanRevertingNoise, type Random } from '../../math/random.js';
import { lengthOf, stepsIn, type Series } from '../../series/series.js';
import type { TrainingSettings } from '../settings.js';
import { recentLevels, REGIME_HOURS, varySeries } from '../training/variation.js';

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The row that lies `rows` later, going round from the end to the start. */
const rowAfter = (row: number, rows: number, length: number): number =>
  (((row + rows) % length) + length) % length;

const MOST_HOURS_SHIFTED = 2;

/** Prices peak a little earlier or later against the sun and the clock, as they do when a grid adds solar. */
function withShiftedPrices(series: Series, random: Random): Required<Series> {
  const rows = stepsIn(series, random.index(2 * MOST_HOURS_SHIFTED + 1) - MOST_HOURS_SHIFTED);
  const shifted = (prices: Float64Array): Float64Array =>
    prices.map((_, row) => prices[rowAfter(row, rows, prices.length)]);
  return {
    ...series,
    energy: shifted(series.energy),
    reserve: shifted(series.reserve),
    regUp: shifted(series.regUp),
    regDown: shifted(series.regDown),
    energyRt: shifted(series.energyRt ?? series.energy),
  };
}

/** This share of the copies take each day's spread from a day up to two weeks away. */
const BORROWED_SPREADS = { share: 0.7, mostDays: 14 } as const;
const SPREAD_DRIFT = 0.15;
/** How far real time strays from scarcity that the variation has added, on the scale of asinh. */
const SCARCITY_DOUBT = 0.7;
const LEVEL_FLOOR_USD = 5;
/** In multiples of the recent level. */
const MOST_SPIKE = 150;

/** The varied day-ahead prices with a real spread. It is mostly another day's, so no policy can learn which days spiked. */
function realTimePrices(
  real: Required<Series>,
  varied: Series,
  strength: number,
  random: Random,
): Float64Array {
  const over = (hours: number): (() => number) => meanRevertingNoise(random, stepsIn(real, hours));
  const [spreadSize, byDay, byHour] = [REGIME_HOURS, 24, 3].map(over);
  const [realLevels, variedLevels] = [real, varied].map(recentLevels);
  const scaledAt = (prices: Float64Array, row: number): number =>
    Math.asinh(prices[row] / (realLevels[row] + LEVEL_FLOOR_USD));
  const stepsPerDay = stepsIn(real, 24);
  const wholeDayRows = lengthOf(real) - (lengthOf(real) % stepsPerDay);
  const days = (1 + random.index(BORROWED_SPREADS.mostDays)) * (random.uniform() < 0.5 ? 1 : -1);
  const rowsAway = random.uniform() < BORROWED_SPREADS.share ? days * stepsPerDay : 0;

  return varied.energy.map((dayAheadUsd, row) => {
    const source = rowAfter(row, rowsAway, wholeDayRows);
    const spread = scaledAt(real.energyRt, source) - scaledAt(real.energy, source);
    const levelUsd = variedLevels[row] + LEVEL_FLOOR_USD;
    const scaled = Math.asinh(dayAheadUsd / levelUsd);
    // Scarcity that the day-ahead market feared mostly fails to come, and sometimes comes far worse. The mean stays.
    const added = clamp((scaled - scaledAt(real.energy, row) - 0.3) / 1.5, 0, 1) * clamp(scaled - 1.5, 0, 1);
    const doubt = SCARCITY_DOUBT * added;
    const surprise = doubt * (byDay() + byHour()) - doubt * doubt;
    const size = Math.exp(SPREAD_DRIFT * strength * spreadSize());
    const usd = levelUsd * Math.sinh(scaled + size * spread + surprise);
    return Math.min(usd, Math.max(dayAheadUsd, MOST_SPIKE * levelUsd));
  });
}

const GLUT_DEPTH = 1.5;

/** Half of the time services are cheaper, and at times ten times so, as they become once many batteries sell them. */
function addGluts(series: Series, strength: number, random: Random): void {
  const glut = meanRevertingNoise(random, stepsIn(series, 2 * REGIME_HOURS));
  for (let row = 0; row < lengthOf(series); row++) {
    const share = Math.exp(-GLUT_DEPTH * strength * Math.max(0, glut()));
    series.reserve[row] *= share;
    series.regUp[row] *= share;
    series.regDown[row] *= share;
  }
}

/** In multiples of the recent price level, at full sun. */
const SURPLUS_DEPTH = 0.7;
/** The usual share of a negative price that regulation down gains. */
const SURPLUS_DOWN = 0.5;

/** In spells of surplus solar, sunny hours fall below $0, and regulation down is paid more for running through them. */
function addSolarSurplus(series: Series, strength: number, random: Random): void {
  const over = (hours: number): (() => number) => meanRevertingNoise(random, stepsIn(series, hours));
  const [spell, byDay, paidShare] = [2 * REGIME_HOURS, 36, REGIME_HOURS].map(over);
  recentLevels(series).forEach((recentUsd, row) => {
    const depth = SURPLUS_DEPTH * strength * Math.max(0, spell()) * Math.exp(0.4 * byDay());
    const beforeUsd = series.energy[row];
    const afterUsd = Math.max(
      beforeUsd - depth * series.pv[row] * recentUsd,
      Math.min(beforeUsd, -2 * recentUsd),
    );
    const share = SURPLUS_DOWN * Math.exp(0.6 * paidShare());
    series.energy[row] = afterUsd;
    if (series.regDown[row] !== 0)
      series.regDown[row] += share * Math.max(0, Math.min(beforeUsd, 0) - afterUsd);
  });
}

/** As `varySeries`, with real-time prices too. The series must hold a whole day. */
export function varyTradingSeries(
  series: Series,
  variation: TrainingSettings['variation'],
  random: Random,
): Series {
  const real = withShiftedPrices(series, random);
  const varied = varySeries(real, variation, random);
  addSolarSurplus(varied, variation.strength, random);
  addGluts(varied, variation.strength, random);
  return { ...varied, energyRt: realTimePrices(real, varied, variation.strength, random) };
}
