import { meanRevertingNoise, type Random } from '../../math/random.js';
import { lengthOf, stepsIn, type Series } from '../../series/series.js';
import type { TrainingSettings } from '../settings.js';
import { recentLevels, varySeries } from '../training/variation.js';

const MOVED_SHARE = 0.7;
const DOUBT = 0.7;
const SPREAD_DRIFT = 0.15;
const GLUT = 1.5;
const REGIME_HOURS = 24 * 10;
const MOST_DAYS_MOVED = 14;
const LEVEL_FLOOR_USD = 5;

/**
 * As `varySeries`, with real-time prices too. Their spread is taken from a nearby day, so that a policy cannot learn
 * which days held the spikes. Services are at times far cheaper, as they become once many batteries sell them.
 */
export function varyTradingSeries(
  series: Series,
  variation: TrainingSettings['variation'],
  random: Random,
): Series {
  const varied = varySeries(series, variation, random);
  const { strength } = variation;
  const [rows, stepsPerDay] = [lengthOf(series), stepsIn(series, 24)];
  const over = (hours: number): (() => number) => meanRevertingNoise(random, stepsIn(series, hours));
  const [spreadSize, glut, byDay, byHour] = [REGIME_HOURS, 2 * REGIME_HOURS, 24, 3].map(over);
  const [levels, variedLevels] = [series, varied].map(recentLevels);
  const realRt = series.energyRt ?? series.energy;
  const wholeRows = Math.max(stepsPerDay, rows - (rows % stepsPerDay));
  const movedRows =
    random.uniform() < MOVED_SHARE
      ? stepsPerDay * (1 + random.index(MOST_DAYS_MOVED)) * (random.uniform() < 0.5 ? 1 : -1)
      : 0;

  const energyRt = varied.energy.map((dayAheadUsd, row) => {
    const source = (((row + movedRows) % wholeRows) + wholeRows) % wholeRows;
    const [levelUsd, sourceLevelUsd] = [
      variedLevels[row] + LEVEL_FLOOR_USD,
      levels[source] + LEVEL_FLOOR_USD,
    ];
    const spread =
      Math.asinh(realRt[source] / sourceLevelUsd) - Math.asinh(series.energy[source] / sourceLevelUsd);
    const scaled = Math.asinh(dayAheadUsd / levelUsd);
    // Scarcity that the day-ahead market feared mostly fails to come, and sometimes comes far worse.
    const doubt =
      DOUBT *
      Math.min(
        1,
        Math.max(0, (scaled - Math.asinh(series.energy[row] / (levels[row] + LEVEL_FLOOR_USD)) - 0.3) / 1.5),
      ) *
      Math.min(1, Math.max(0, scaled - 1.5));
    const surprise = doubt * (byDay() + byHour()) - doubt * doubt;
    const usd =
      levelUsd * Math.sinh(scaled + spread * Math.exp(SPREAD_DRIFT * strength * spreadSize()) + surprise);
    return Math.min(usd, Math.max(dayAheadUsd, 150 * levelUsd));
  });
  for (let row = 0; row < rows; row++) {
    const share = Math.exp(-GLUT * strength * Math.max(0, glut()));
    varied.reserve[row] *= share;
    varied.regUp[row] *= share;
    varied.regDown[row] *= share;
  }
  return { ...varied, energyRt };
}
