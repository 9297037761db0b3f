import { ACTION_PARTS, actionAt, formatAction } from './action.js';
import type { Action, Plant, RuleSet } from './interval.js';
import { startLockstep } from './lockstep.js';
import { persistenceForecast } from './rollout.js';
import { lengthOf, type Series } from './series.js';

/** Sell all energy and regulation down. It is a fair choice before anything is known of the prices. */
export const CUSTOMARY_ACTION: Action = actionAt([1, 0, 0, 1, 1, 1, 0], 0);

/** Every way of selling all or none of energy and each service, with the battery covering imbalances. */
const CORNERS: readonly Action[] = Array.from({ length: 16 }, (_, bits) =>
  actionAt([bits & 1, (bits >> 1) & 1, (bits >> 2) & 1, (bits >> 3) & 1, 1, 1, 0], 0),
);
const LEVELS = [0, 0.25, 0.5, 0.75, 1];

/**
 * The best unchanging action on some series: the best corner, then improved one part at a time in quarters.
 * It yields after each batch of rollouts so that a caller can pause, and returns the action.
 */
export function* searchConstant(
  rules: RuleSet,
  { design, scenario }: Plant,
  allSeries: readonly Series[],
): Generator<void, Action> {
  const pvForecasts = allSeries.map((series) => series.pv.map((_, row) => persistenceForecast(series, row)));
  const tried = new Set<string>();
  let best = { action: CORNERS[0], usd: -Infinity };
  const consider = (candidates: readonly Action[]): void => {
    const actions = candidates.filter((action) => !tried.has(formatAction(action)));
    if (actions.length === 0) return;
    const values = Float64Array.from(actions.flatMap((action) => ACTION_PARTS.map((part) => action[part])));
    const lanes = actions.map(() => ({ design, path: 0 }));
    const earned = allSeries.map((series, index) => {
      const steps = lengthOf(series);
      const tile = { scenario, steps, paths: [{}], lanes };
      const { advance, totals } = startLockstep(rules, tile, series, pvForecasts[index]);
      for (let step = 0; step < steps; step++) advance(step, values);
      return totals();
    });
    actions.forEach((action, lane) => {
      tried.add(formatAction(action));
      const usd = earned.reduce((sum, byLane) => sum + byLane[lane].operating, 0);
      if (usd > best.usd) best = { action, usd };
    });
  };

  yield consider(CORNERS);
  for (let before: Action | undefined; before !== best.action;) {
    before = best.action;
    for (const part of ACTION_PARTS)
      yield consider(LEVELS.map((level) => ({ ...best.action, [part]: level })));
  }
  return best.action;
}
