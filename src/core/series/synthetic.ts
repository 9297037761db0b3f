import { meanRevertingNoise, seededRandom } from '../math/random.js';
import { byChannel, type Series } from './series.js';
import { realTimePricer, type RealTimeProfile } from './synthetic-real-time.js';
import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from './time.js';

const { PI, sin, cos, exp, max, min } = Math;

const PRICE_CAP_USD = 5000;

/** The parameters of a made-up market. `data/README.md` compares what they give with the real years. */
interface MarketProfile {
  readonly latitudeDegrees: number;
  readonly utcOffsetMinutes: number;
  readonly solarNoonHour: number;
  /** The mean share of clear-sky output that cloud takes. */
  readonly cloudiness: number;
  readonly nightUsd: number;
  /** Shares of the night price. */
  readonly winterRise: number;
  readonly summerRise: number;
  readonly solarDip: number;
  readonly springDip: number;
  readonly peakRise: number;
  /** The hour of the summer peak; in winter it comes at sunset. */
  readonly summerPeakHour: number;
  readonly peakWidthHours: number;
  /** How steeply prices climb in a heat wave. */
  readonly spikiness: number;
  readonly floorUsd: number;
  readonly reserveUsd: number;
  readonly regUpUsd: number;
  readonly regDownUsd: number;
  readonly realTime: RealTimeProfile;
}

export const SYNTHETIC_MARKETS = {
  california: {
    latitudeDegrees: 35,
    utcOffsetMinutes: -480,
    solarNoonHour: 11.9,
    cloudiness: 0.14,
    nightUsd: 52,
    winterRise: 0.55,
    summerRise: 0.1,
    solarDip: 0.5,
    springDip: 0.75,
    peakRise: 0.65,
    summerPeakHour: 18.7,
    peakWidthHours: 2,
    spikiness: 1.2,
    floorUsd: -20,
    reserveUsd: 0.8,
    regUpUsd: 3.4,
    regDownUsd: 6,
    realTime: {
      bias: -0.05,
      deviation: 0.19,
      premiumKept: 0.35,
      spikeThreshold: 2.35,
      spikeGrowth: 1.75,
      tightnessPull: 1.2,
      dipThreshold: 1.95,
      sunshinePull: 0.8,
      floorUsd: -150,
      capUsd: 1000,
    },
  },
  texas: {
    latitudeDegrees: 31,
    utcOffsetMinutes: -360,
    solarNoonHour: 12.8,
    cloudiness: 0.2,
    nightUsd: 36,
    winterRise: 0,
    summerRise: 0.6,
    solarDip: 0,
    springDip: 0.1,
    peakRise: 0.8,
    summerPeakHour: 15.8,
    peakWidthHours: 3,
    spikiness: 1.6,
    floorUsd: 0,
    reserveUsd: 3.2,
    regUpUsd: 4.8,
    regDownUsd: 5,
    realTime: {
      bias: -0.1,
      deviation: 0.24,
      premiumKept: 0.05,
      spikeThreshold: 2.4,
      spikeGrowth: 2.6,
      tightnessPull: 2.05,
      dipThreshold: 1.4,
      sunshinePull: -0.15,
      floorUsd: -50,
      capUsd: PRICE_CAP_USD,
    },
  },
} as const satisfies Record<string, MarketProfile>;

export type SyntheticMarket = keyof typeof SYNTHETIC_MARKETS;

export interface SyntheticOptions {
  readonly market: SyntheticMarket;
  readonly year: number;
  readonly seed: number;
  readonly stepMinutes: number;
  /** From 1 January; the whole year when absent. */
  readonly days?: number;
}

/** A bell around `centre` on a circle of length `period`. */
function bell(at: number, centre: number, width: number, period: number): number {
  const distance = Math.abs(at - centre) % period;
  return exp(-0.5 * (min(distance, period - distance) / width) ** 2);
}

function sunAt(profile: MarketProfile, day: number, hour: number): { clearSky: number; sunsetHour: number } {
  const latitude = (profile.latitudeDegrees * PI) / 180;
  const declination = -0.409 * cos((2 * PI * (day + 10)) / 365);
  const [steady, swing] = [sin(latitude) * sin(declination), cos(latitude) * cos(declination)];
  const height = steady + swing * cos((PI * (hour - profile.solarNoonHour)) / 12);
  // Trackers reach full output soon after sunrise, and give less under a low winter sun.
  const clearSky = Math.tanh(3.2 * max(height, 0) ** 1.25) * min(1, 0.3 + 0.7 * (steady + swing));
  return { clearSky, sunsetHour: profile.solarNoonHour + (12 / PI) * Math.acos(-steady / swing) };
}

const rounded = (value: number, decimals: number): number =>
  Math.round(value * 10 ** decimals) / 10 ** decimals + 0;

/** A synthetic year, on standard time: seasons, clouds, evening peaks, heat-wave spikes and cheap middays. */
export function syntheticYear({ market, year, seed, stepMinutes, days }: SyntheticOptions): Series {
  const profile: MarketProfile = SYNTHETIC_MARKETS[market];
  const newYearMs = Date.UTC(year, 0, 1);
  const spanMs = days === undefined ? Date.UTC(year + 1, 0, 1) - newYearMs : days * MS_PER_DAY;
  const rows = Math.floor(spanMs / (stepMinutes * MS_PER_MINUTE));
  const columns = byChannel(() => new Float64Array(rows));

  const random = seededRandom(seed, `synthetic ${market}`, year);
  const overHours = (hours: number): (() => number) => meanRevertingNoise(random, (hours * 60) / stepMinutes);
  const [fronts, passingCloud, fuel, heat, bidding] = [40, 2, 24 * 15, 60, 5].map(overHours);
  const [serviceMood, reserveNoise, upNoise, downNoise] = [24 * 6, 4, 4, 8].map(overHours);
  // A stream of its own, so that the other columns do not depend on it.
  const realTimeRandom = seededRandom(seed, `synthetic real-time ${market}`, year);
  const nextRealTimeUsd = realTimePricer(profile.realTime, realTimeRandom, stepMinutes);
  const energyRt = new Float64Array(rows);

  for (let row = 0; row < rows; row++) {
    const sinceNewYearMs = (row + 0.5) * stepMinutes * MS_PER_MINUTE;
    const day = sinceNewYearMs / MS_PER_DAY;
    const hour = (sinceNewYearMs / MS_PER_HOUR) % 24;
    const [winter, spring, summer] = [
      bell(day, 10, 35, 365),
      bell(day, 125, 40, 365),
      bell(day, 210, 38, 365),
    ];

    const { clearSky, sunsetHour } = sunAt(profile, day, hour);
    const cloud =
      profile.cloudiness *
      (1.15 + 0.5 * winter - 0.8 * summer) *
      exp(0.75 * fronts() + 0.25 * passingCloud() - 0.2);
    const pv = clearSky * exp(-cloud);

    const peakHour = summer * profile.summerPeakHour + (1 - summer) * (sunsetHour + 0.8);
    const peak =
      bell(hour, peakHour, profile.peakWidthHours, 24) + 0.3 * (1 - summer) * bell(hour, 6.3, 1.2, 24);
    const scarcity = (exp(profile.spikiness * max(0, heat() + 1.5 * summer - 1.4)) - 1) * peak ** 2;
    const isWeekend = [0, 6].includes(new Date(newYearMs + sinceNewYearMs).getUTCDay());
    const nightUsd =
      profile.nightUsd *
      exp(0.24 * fuel()) *
      (1 + profile.winterRise * winter + profile.summerRise * summer - 0.4 * profile.springDip * spring);
    const dip =
      pv * (profile.solarDip * (1 - 0.5 * summer) + profile.springDip * spring) * (isWeekend ? 1.25 : 1);
    const energy =
      nightUsd * (1 + profile.peakRise * peak * (0.8 + 0.9 * summer) + scarcity - dip + 0.13 * bidding());

    const mood = exp(0.45 * serviceMood());
    const tightUsd = 0.75 * min(PRICE_CAP_USD, nightUsd * scarcity);
    columns.pv[row] = rounded(pv, 4);
    columns.energy[row] = rounded(min(PRICE_CAP_USD, max(profile.floorUsd, energy)), 2);
    const dayAheadUsd = columns.energy[row];
    const premiumUsd = min(max(0, dayAheadUsd), nightUsd * scarcity);
    energyRt[row] = rounded(nextRealTimeUsd({ dayAheadUsd, premiumUsd, nightUsd, pv }), 2);
    columns.reserve[row] = rounded(
      profile.reserveUsd * mood * exp(0.75 * reserveNoise() + 2 * peak) + tightUsd,
      2,
    );
    columns.regUp[row] = rounded(profile.regUpUsd * mood * exp(0.6 * upNoise() + 1.2 * peak) + tightUsd, 2);
    columns.regDown[row] = rounded(
      profile.regDownUsd * exp(0.5 * downNoise() + pv * (0.5 + 0.7 * spring)) * mood ** 0.5,
      2,
    );
  }
  return {
    startMs: newYearMs - profile.utcOffsetMinutes * MS_PER_MINUTE,
    stepMinutes,
    utcOffsetMinutes: new Int16Array(rows).fill(profile.utcOffsetMinutes),
    ...columns,
    energyRt,
  };
}
