import { MONEY_SOURCES, type Money } from '../../core/market/money.js';
import type { DataResult } from '../../core/results/data-result.js';
import { dollars } from '../../core/results/figures.js';
import type { Result } from '../../core/results/result.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import type { ChartSeries } from '../html/chart-spec.js';
import { amount, chart, section, sideBySide, table, thousands } from '../html/elements.js';
import type { Content, Html } from '../html/markup.js';
import type { LedgerDigest } from '../ledger-digest.js';
import { describeHours } from '../wording/data-files.js';

/** A series for each source, with costs below zero. */
export const bySource = (amounts: readonly Money[]): ChartSeries[] =>
  MONEY_SOURCES.map(({ part, label, sign }) => ({
    label,
    values: amounts.map((money) => thousands(sign * money[part])),
  }));

export function moneySection({ results }: Result, ledgers: readonly LedgerDigest[]): Html {
  const annualRow = (label: string, part: keyof DataResult['annual']): Content[] => [
    label,
    ...results.map(({ annual }, index) => amount(annual[part], `results.${index}.annual.${part}`)),
  ];
  return section(
    'Where the money comes from',
    table(
      'Dollars a year, each to three figures',
      ['', ...results.map(describeHours)],
      [
        ...MONEY_SOURCES.map(({ part, label, sign }) => [
          label,
          ...results.map(({ period, hours }) => dollars((sign * period[part] * HOURS_PER_YEAR) / hours)),
        ]),
        annualRow('Operating revenue', 'operating'),
        annualRow('plus the capacity payment', 'capacity'),
        annualRow('less capital cost', 'capex'),
        annualRow('less operating costs', 'operatingCosts'),
        annualRow('Net profit', 'netProfit'),
      ],
    ),
    sideBySide(
      ledgers.map(({ monthly }, index) =>
        chart(`By month on ${describeHours(results[index])}`, {
          kind: 'bar',
          isStacked: true,
          xTitle: 'Month',
          yTitle: 'Operating revenue (k$)',
          labels: [...monthly.keys()],
          series: bySource([...monthly.values()]),
        }),
      ),
    ),
  );
}
