// What the report and the summaries say of the two-settlement market.
import { MONEY_SOURCES } from '../../core/market/money.js';
import type { DataResult } from '../../core/results/data-result.js';
import { dollars } from '../../core/results/figures.js';
import { LEAST_COMMITTED_MW_HOURS } from '../../core/results/notices/trading.js';
import type { Result } from '../../core/results/result.js';
import { isTwoSettlement, type Scenario } from '../../core/scenario/scenario.js';
import type { Service, ServiceTotals } from '../../core/simulation/trading-totals.js';

export const SERVICE_LABELS: Readonly<Record<Service, string>> = {
  reserve: 'Reserve',
  regUp: 'Regulation up',
  regDown: 'Regulation down',
};

export const GAIN_CAVEAT =
  'The day-ahead gain is what selling a day ahead earned over selling the same energy in real time. It is the least certain part: a bet on the spread between the two prices, which changes sign from year to year.';

export const WITHOUT_GAIN = ', without the day-ahead gain';

export const MARKET_OMISSIONS =
  "This market leaves out price curves in the day-ahead market, real-time service prices (ERCOT has had them since December 2025), CAISO's third settlement, and offer deadlines earlier than the interval's start (CAISO's is 75 minutes).";

/** The bound has none, and nor has a plant that sells no energy a day ahead. */
export const hasGain = ({ results }: Result): boolean =>
  results.some(({ period }) => (period.dayAheadGain ?? 0) !== 0);

/** In words, because a line can break after a minus sign. */
export const describeGain = (usdPerYear: number): string =>
  `the gain ${usdPerYear < 0 ? 'is negative, and costs' : 'adds'} ${dollars(Math.abs(usdPerYear))} a year`;

export const noGainReason = ({ policy }: Result): string =>
  policy.kind === 'foresight'
    ? 'The bound sells all its energy in real time, so it bounds net profit without the day-ahead gain.'
    : 'There is no day-ahead gain: all energy is paid as if it were sold in real time.';

/** These three go into a sentence, and are empty in the hour-ahead market. */
export const inMarket = (scenario: Scenario): string =>
  isTwoSettlement(scenario) ? ', in the two-settlement market' : '';
export const lessGain = (scenario: Scenario): string => (isTwoSettlement(scenario) ? WITHOUT_GAIN : '');
export const withGain = (result: Result): string => (hasGain(result) ? ', with the day-ahead gain' : '');

export const undeliveredShare = ({ committedMwHours, undeliveredMwHours }: ServiceTotals): number | null =>
  committedMwHours < LEAST_COMMITTED_MW_HOURS ? null : Math.max(0, undeliveredMwHours) / committedMwHours;

/** A line of an account. `usdOf` is over a file's own hours, and negative for a cost. */
export interface MoneyLine {
  readonly label: string;
  readonly usdOf: (each: DataResult) => number;
}

/** The lines that add up to operating revenue. */
export function moneyLinesOf(scenario: Scenario): MoneyLine[] {
  const dayAheadUsd = ({ trading }: DataResult): number => trading?.dayAheadEnergyUsd ?? 0;
  return MONEY_SOURCES.flatMap(({ part, label, sign }): MoneyLine[] =>
    part === 'energy' && isTwoSettlement(scenario)
      ? [
          { label: 'Energy sold a day ahead', usdOf: dayAheadUsd },
          { label: 'Real-time balance', usdOf: (each) => each.period.energy - dayAheadUsd(each) },
        ]
      : [{ label, usdOf: ({ period }) => sign * period[part] }],
  );
}

/** How the plant trades, in a few sentences. */
export function describeTrading({ market }: Scenario): string {
  const sold = market.dayAheadEnergy ? 'energy and services' : 'services, but no energy,';
  return [
    `By ${market.gateClosureHour}:00 the plant commits ${sold} for each hour of the next day, whose prices it learns at ${market.resultsHour}:00.`,
    'It then offers a curve for each interval, and the real-time price settles the difference from its commitment.',
    market.imbalancePenaltyFactor === 0
      ? 'Missing an instruction carries no penalty.'
      : `Missing an instruction costs ${market.imbalancePenaltyFactor} × the real-time price.`,
  ].join(' ');
}
