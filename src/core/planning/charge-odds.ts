// The dynamic programme played forwards: how likely each charge is, at each step.
import type { PriceOdds } from '../forecasting/real-time-prices.js';
import {
  addValuesFrom,
  bestMove,
  newMove,
  socOfLevel,
  storedMwhOf,
  type ChargeGrid,
  type Prospect,
  type Stage,
} from './charge-value.js';
import { leewayOf } from './leeway.js';

/** The chance of each band and level, at `band * levels + level`. */
export type ChargeOdds = Float64Array;

/** A level that is less likely than this is passed over. */
const LEAST_CHANCE = 1e-3;

function addChance(
  { levels, cellMwh }: ChargeGrid,
  odds: ChargeOdds,
  band: number,
  mwh: number,
  chance: number,
): void {
  const position = Math.min(Math.max(mwh / cellMwh, 0), levels - 1);
  const below = Math.min(Math.floor(position), levels - 2);
  odds[band * levels + below] += chance * (1 - (position - below));
  odds[band * levels + below + 1] += chance * (position - below);
}

export function certainCharge(grid: ChargeGrid, bands: number, band: number, soc: number): ChargeOdds {
  const odds = new Float64Array(bands * grid.levels);
  addChance(grid, odds, band, storedMwhOf(grid, soc), 1);
  return odds;
}

/** The same charges, by the band of the next price. */
export function withNextPrice(
  { levels }: ChargeGrid,
  { usdPerMwh, chances }: PriceOdds,
  odds: ChargeOdds,
): ChargeOdds {
  const bands = usdPerMwh.length;
  const next = new Float64Array(odds.length);
  for (let at = 0; at < odds.length; at++) {
    if (odds[at] === 0) continue;
    const before = Math.floor(at / levels);
    for (let band = 0; band < bands; band++)
      next[band * levels + (at % levels)] += odds[at] * chances[before * bands + band];
  }
  return next;
}

function levelChances({ levels }: ChargeGrid, odds: ChargeOdds): Float64Array {
  const chances = new Float64Array(levels);
  for (let at = 0; at < odds.length; at++) chances[at % levels] += odds[at];
  return chances;
}

export const expectedSoc = (grid: ChargeGrid, odds: ChargeOdds): number =>
  socOfLevel(
    grid,
    Math.min(
      grid.levels - 1,
      levelChances(grid, odds).reduce((sum, chance, level) => sum + chance * level, 0),
    ),
  );

/** `odds` are by the band of the stage's own price. */
export function chargeAfter(
  grid: ChargeGrid,
  stage: Stage,
  prospect: Prospect,
  odds: ChargeOdds,
): ChargeOdds {
  const { plant, called, levels, cellMwh } = grid;
  const after = new Float64Array(odds.length);
  const move = newMove();
  levelChances(grid, odds).forEach((chance, level) => {
    if (chance === 0) return;
    for (const pv of stage.pvCases) {
      const leeway = leewayOf(plant, called, socOfLevel(grid, level), pv, stage.services);
      stage.odds.usdPerMwh.forEach((usdPerMwh, band) => {
        bestMove(grid, prospect, leeway, level * cellMwh, band, usdPerMwh, move);
        addChance(grid, after, band, move.afterMwh, odds[band * levels + level] / stage.pvCases.length);
      });
    }
  });
  return after;
}

/** What is expected from a stage on, as a function of the stage, so that its services can be chosen. */
export function expectedUsdFrom(
  grid: ChargeGrid,
  prospect: Prospect,
  odds: ChargeOdds,
): (stage: Stage) => number {
  const likelyLevels = [...levelChances(grid, odds)].flatMap((chance, level) =>
    chance > LEAST_CHANCE ? [level] : [],
  );
  const values = new Float64Array(odds.length);
  return (stage) => {
    values.fill(0);
    for (const level of likelyLevels) addValuesFrom(grid, stage, prospect, level, values);
    let usd = 0;
    for (let at = 0; at < odds.length; at++) usd += odds[at] * values[at];
    return usd;
  };
}
