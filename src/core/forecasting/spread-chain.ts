// How the real-time price strays from what was expected: a Markov chain that is learned by counting.
import { range } from '../math/lists.js';

/** The edges of the bands that a spread falls in, as multiples of the price's scale. Spikes need the wide ones. */
const EDGES = [-1, -0.6, -0.38, -0.23, -0.12, -0.04, 0.04, 0.13, 0.27, 0.5, 1, 2, 4.5, 12];
export const BANDS = EDGES.length + 1;
/** What is believed before anything is seen: each band's spread, and how common it is. */
const PRIOR_SPREADS = [-1.4, -0.75, -0.47, -0.3, -0.17, -0.08, 0, 0.08, 0.19, 0.37, 0.7, 1.4, 3, 7, 25];
const PRIOR_SHARES = [0.5, 2, 6, 12, 16, 16, 16, 11, 8, 5, 3, 1.5, 0.7, 0.3, 0.1];
/** The prior counts as this many steps from each band. */
const PRIOR_STEPS = 12;
/** What was seen in all conditions counts as this many steps in each one. */
const POOLED_STEPS = 30;
const MEMORY_DAYS = 400;

const bandOf = (spread: number): number => {
  const band = EDGES.findIndex((edge) => spread < edge);
  return band < 0 ? EDGES.length : band;
};

export interface SpreadOdds {
  /** Each band's mean spread, in rising order. */
  readonly spreads: Float64Array;
  /** For each condition, the chance of going from one band to another in a step, at `from * BANDS + to`. */
  readonly chances: readonly Float64Array[];
}

export interface SpreadChain {
  /** Counts the next step, which came in one of the chain's conditions. */
  readonly observe: (spread: number, condition: number) => void;
  readonly lastBand: () => number;
  readonly odds: () => SpreadOdds;
}

/** Chances from counts, with `prior` counted as some steps from each band. */
function chancesFrom(counts: Float64Array, prior: Float64Array, priorSteps: number): Float64Array {
  const chances = counts.map((count, at) => count + priorSteps * prior[at]);
  for (let from = 0; from < BANDS; from++) {
    const row = chances.subarray(from * BANDS, (from + 1) * BANDS);
    const total = row.reduce((sum, count) => sum + count, 0);
    for (let to = 0; to < BANDS; to++) row[to] /= total;
  }
  return chances;
}

export function spreadChain(stepHours: number, conditions: number): SpreadChain {
  const reach = 0.7 + 0.8 * stepHours;
  const nearness = Float64Array.from(range(BANDS * BANDS), (at) => {
    const [from, to] = [Math.floor(at / BANDS), at % BANDS];
    return PRIOR_SHARES[to] * Math.exp(-Math.abs(to - from) / reach);
  });
  const prior = chancesFrom(nearness, nearness, 0);
  const pooled = new Float64Array(BANDS * BANDS);
  const counts = range(conditions).map(() => new Float64Array(BANDS * BANDS));
  const [visits, sums] = [new Float64Array(BANDS), new Float64Array(BANDS)];
  let [last, unfadedHours] = [bandOf(0), 0];

  return {
    observe: (spread, condition) => {
      const band = bandOf(spread);
      pooled[last * BANDS + band]++;
      counts[condition][last * BANDS + band]++;
      visits[band]++;
      sums[band] += spread;
      last = band;
      unfadedHours += stepHours;
      if (unfadedHours < 24) return;
      const kept = Math.exp(-unfadedHours / (24 * MEMORY_DAYS));
      for (const table of [pooled, visits, sums, ...counts]) table.set(table.map((count) => kept * count));
      unfadedHours = 0;
    },
    lastBand: () => last,
    odds: () => {
      const overall = chancesFrom(pooled, prior, PRIOR_STEPS);
      return {
        spreads: sums.map(
          (sum, band) => (sum + PRIOR_STEPS * PRIOR_SPREADS[band]) / (visits[band] + PRIOR_STEPS),
        ),
        chances: counts.map((each) => chancesFrom(each, overall, POOLED_STEPS)),
      };
    },
  };
}
