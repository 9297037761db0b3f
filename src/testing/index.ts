// `sunstack/testing`: the laws and their generators, for users' own suites.
export {
  breachesOf,
  describeBreach,
  LAW_NAMES,
  TWO_SETTLEMENT_LAW_NAMES,
  type Breach,
  type LawName,
} from '../core/market/laws.js';
export {
  arbitraryAction,
  arbitraryCase,
  arbitraryDesign,
  arbitraryPlant,
  arbitraryPrices,
  arbitraryScenario,
  type CaseLimits,
  type MarketCase,
} from './arbitraries.js';
export { lawProperty } from './properties.js';
export type { BidRow, BidSeries } from '../core/market/timing-law.js';
export { arbitrarySeriesCase, type SeriesCase } from './series-cases.js';
export { bidsOfTrader, timingProperty } from './timing.js';
export { arbitraryTradingCase, type TradingCase, type TradingLimits } from './trading-cases.js';
export { tradingLawProperty } from './trading-properties.js';
