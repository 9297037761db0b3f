import type { ViewedSeries } from '../../core/learning/trading/batch.js';
import { tradingContextsOf } from '../../core/learning/trading/contexts.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import { pathFrom } from '../../core/simulation/batch.js';
import { playTradingModel } from '../onnx/play-trading-batch.js';
import type { TradingRunner } from '../onnx/trading-runner.js';
import type { RepricedStretch } from './play-repriced.js';

export interface RepricedTrading extends Omit<RepricedStretch, 'unchanged'> {
  readonly unchanged: ViewedSeries;
}

/** A two-settlement model's operating revenue at unchanged prices, and then at each of the others. */
export async function tradeRepriced(
  rules: RuleSet,
  runner: TradingRunner,
  { plant: { design, scenario }, unchanged, repriced, start, end }: RepricedTrading,
  signal?: AbortSignal,
): Promise<number[]> {
  const versions = [unchanged];
  for (const series of repriced) {
    versions.push({ series, contexts: tradingContextsOf(series, scenario, runner.card.typicalDay) });
    await new Promise(setImmediate);
    signal?.throwIfAborted();
  }
  const batch = {
    scenario,
    steps: end - start,
    paths: versions.map(() => pathFrom(start, end - start)),
    plants: versions.map((_, path) => ({ design, path })),
  };
  const earned = await playTradingModel(rules, runner, versions, batch, { signal });
  return earned.map(({ operating }) => operating);
}
