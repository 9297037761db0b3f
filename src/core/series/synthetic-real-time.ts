import { meanRevertingNoise, type Random } from '../math/random.js';
import { MIN_STEP_MINUTES } from './series.js';

const { abs, exp, log, max, min } = Math;

/** How a made-up market's real-time price strays from its day-ahead price. */
export interface RealTimeProfile {
  /** The ordinary spread's mean and deviation, as shares of the price. */
  readonly bias: number;
  readonly deviation: number;
  /** The share of a day-ahead scarcity premium that is still there when no spike comes. */
  readonly premiumKept: number;
  /** Spikes and dips begin this many standard deviations out, and then grow exponentially. */
  readonly spikeThreshold: number;
  readonly spikeGrowth: number;
  /** How far a tight hour lowers the threshold of a spike. */
  readonly tightnessPull: number;
  readonly dipThreshold: number;
  /** How far full sunshine lowers the threshold of a dip. It is negative where wind at night brings them. */
  readonly sunshinePull: number;
  readonly floorUsd: number;
  readonly capUsd: number;
}

export interface DayAheadConditions {
  readonly dayAheadUsd: number;
  /** The part of that price which is paid for the chance of scarcity. */
  readonly premiumUsd: number;
  /** The season's price at night. */
  readonly nightUsd: number;
  readonly pv: number;
}

/**
 * Gives the real-time price of each interval in turn. It is the mean of the interval's 5-minute prices, so spikes are
 * sharper at finer steps.
 */
export function realTimePricer(
  profile: RealTimeProfile,
  random: Random,
  stepMinutes: number,
): (conditions: DayAheadConditions) => number {
  const parts = Math.round(stepMinutes / MIN_STEP_MINUTES);
  const [dayMiss, hourMiss, outages] = [24, 3.5, 5].map((hours) =>
    meanRevertingNoise(random, (hours * 60) / stepMinutes),
  );
  const ramps = meanRevertingNoise(random, (20 * parts) / stepMinutes);

  return ({ dayAheadUsd, premiumUsd, nightUsd, pv }) => {
    const calmUsd = dayAheadUsd - (1 - profile.premiumKept) * premiumUsd;
    const scaleUsd = (abs(calmUsd) + nightUsd) / 2;
    const tightness = Math.tanh(log(max(1, dayAheadUsd / nightUsd)));
    // The weights keep `miss` and `stress` near a standard deviation of 1.
    const lastingMiss = 0.6 * dayMiss() + 0.72 * hourMiss();
    const lastingStress = 0.4 * lastingMiss + 0.82 * outages();
    let sumUsd = 0;
    for (let part = 0; part < parts; part++) {
      const ramp = ramps();
      const [miss, stress] = [lastingMiss + 0.35 * ramp, lastingStress + 0.4 * ramp];
      const shortage = max(0, stress + profile.tightnessPull * tightness - profile.spikeThreshold);
      const glut = max(0, profile.sunshinePull * pv - stress - profile.dipThreshold);
      const priceUsd =
        calmUsd +
        scaleUsd * (profile.bias + profile.deviation * miss) +
        nightUsd * (exp(profile.spikeGrowth * shortage) - exp(glut));
      sumUsd += min(profile.capUsd, max(profile.floorUsd, priceUsd));
    }
    return sumUsd / parts;
  };
}
