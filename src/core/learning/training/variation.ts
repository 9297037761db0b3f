import { range } from '../../math/lists.js';
import { meanRevertingNoise, type Random } from '../../math/random.js';
import { byChannel, lengthOf, MAX_PV, stepsIn, type Series } from '../../series/series.js';
import type { TrainingSettings } from '../settings.js';

export const REGIME_HOURS = 24 * 10;

/** The size of the energy price over the last three days, at each row. */
export function recentLevels(series: Series): Float64Array {
  const memorySteps = stepsIn(series, 72);
  let recentUsd = Math.abs(series.energy[0]);
  // Spikes are capped here, or one would shift the following days' prices by more than their own size.
  return series.energy.map(
    (usd, row) =>
      (recentUsd +=
        (Math.min(Math.abs(usd), 3 * recentUsd + 10) - recentUsd) / Math.min(row + 1, memorySteps)),
  );
}

/** Each price drifts against the others, sunshine pushes midday prices down by more or less, and the yield varies. */
function drift(series: Series, strength: number, random: Random): void {
  const wandering = (spread: number): (() => number) => {
    const next = meanRevertingNoise(random, stepsIn(series, REGIME_HOURS));
    return () => strength * spread * next();
  };
  const [level, solarDip, shift, yieldChange] = [0.4, 0.5, 0.15, 0.05].map(wandering);
  const [services, reserve, regUp, regDown] = [0.5, 0.4, 0.4, 0.5].map(wandering);
  recentLevels(series).forEach((recentUsd, row) => {
    const levelFactor = Math.exp(level());
    const serviceFactor = levelFactor * Math.exp(services());
    const dip = solarDip();
    // New solar deepens the dip far more often than anything fills it.
    const dipShare = series.pv[row] * (dip > 0 ? 2 * dip : dip / 2);
    series.energy[row] = levelFactor * (series.energy[row] + recentUsd * (shift() - dipShare));
    series.reserve[row] *= serviceFactor * Math.exp(reserve());
    series.regUp[row] *= serviceFactor * Math.exp(regUp());
    series.regDown[row] *= serviceFactor * Math.exp(regDown());
    series.pv[row] = Math.min(MAX_PV, series.pv[row] * Math.exp(yieldChange()));
  });
}

const SHAPE_SPREADS = [
  ['reserve', 0.3],
  ['regUp', 0.3],
  ['regDown', 0.3],
  ['energy', 0.08],
] as const;

/** For weeks at a time reserve and regulation up trade prices, and each price peaks at other hours. */
function reshape(series: Series, strength: number, random: Random): void {
  const regime = (): (() => number) => meanRevertingNoise(random, stepsIn(series, REGIME_HOURS));
  const trading = regime();
  const { reserve, regUp } = series;
  for (let row = 0; row < lengthOf(series); row++)
    if (strength * trading() > 0.5) [reserve[row], regUp[row]] = [regUp[row], reserve[row]];

  for (const [channel, spread] of SHAPE_SPREADS) {
    const [a, b, c, d] = range(4).map(regime);
    for (let row = 0; row < lengthOf(series); row++) {
      const angle = (2 * Math.PI * row) / stepsIn(series, 24);
      const daily = a() * Math.sin(angle) + b() * Math.cos(angle);
      const twiceDaily = c() * Math.sin(2 * angle) + d() * Math.cos(2 * angle);
      series[channel][row] *= Math.exp(strength * spread * (daily + 0.6 * twiceDaily));
    }
  }
}

/** In multiples of the recent price level. */
const MOST_SCARCITY_PREMIUM = 60;
/** The share of the premium that each service gets, and how far that share wanders. */
const SERVICE_PREMIUMS = [
  ['reserve', 1, 0.3],
  ['regUp', 1, 0.3],
  ['regDown', 0.1, 1],
] as const;

/** About a quarter of the time, in spells of days, the dear hours get far dearer, and services follow them. */
function addScarcity(series: Series, strength: number, random: Random): void {
  const over = (hours: number): (() => number) => meanRevertingNoise(random, stepsIn(series, hours));
  const [spell, byHour, byDay] = [96, 4, 24].map(over);
  const byService = SERVICE_PREMIUMS.map(() => over(120));
  const services = over(120);
  const byServiceHour = SERVICE_PREMIUMS.map(() => over(3));
  recentLevels(series).forEach((recentUsd, row) => {
    const tightness = Math.max(0, spell() - 0.6);
    const peak = Math.min(1.5, Math.max(0, series.energy[row] / (recentUsd + 5) - 1.1));
    const scarcity = 2.5 * strength * tightness * peak * Math.exp(0.3 * byDay() + 0.15 * byHour());
    const premiumUsd = recentUsd * Math.min(MOST_SCARCITY_PREMIUM, Math.expm1(scarcity));
    const serviceUsd = premiumUsd * Math.exp(0.7 * services() - 0.5);
    series.energy[row] += premiumUsd;
    SERVICE_PREMIUMS.forEach(([channel, share, spread], index) => {
      // A service that pays nothing, as in a market without it, stays so.
      const usd = serviceUsd * share * Math.exp(spread * byService[index]() + 0.2 * byServiceHour[index]());
      if (series[channel][row] !== 0) series[channel][row] += usd;
    });
  });
}

/**
 * The series as another year might have had it. A policy that has met such years learns to read prices, where one
 * year alone would let it learn the calendar. A `strength` of 0 changes nothing.
 */
export function varySeries(
  series: Series,
  { strength, reshaping, scarcity }: TrainingSettings['variation'],
  random: Random,
): Series {
  const varied = { ...series, ...byChannel((channel) => Float64Array.from(series[channel])) };
  drift(varied, strength, random);
  reshape(varied, strength * reshaping, random);
  addScarcity(varied, strength * scarcity, random);
  return varied;
}
