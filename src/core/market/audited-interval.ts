import type { Interval } from './interval.js';
import type { TradedInterval } from './trading.js';

/** The laws judge what was bid and done, not the action behind it. Only the offer law reads the forecast. */
export type AuditedInterval = Omit<Interval, 'decision'> &
  Partial<Pick<TradedInterval, 'commitment' | 'offer'>> & {
    readonly decision: { readonly soc: number; readonly pvForecast?: number };
  };
