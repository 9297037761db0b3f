import { range } from '../../core/math/lists.js';
import type { Analysis } from '../../core/results/analysis.js';
import { percent } from '../../core/results/figures.js';
import { partYearWarning } from '../../core/results/notices/limits.js';
import type { Result } from '../../core/results/result.js';
import { amount, cards, chart, note, paragraph, section, thousands, warning } from '../html/elements.js';
import type { Html } from '../html/markup.js';
import { describeBasis } from '../wording/data-files.js';
import { hasGain } from '../wording/trading.js';

export function financeSection(result: Result, analysis: Analysis): Html {
  const {
    results,
    scenario: { finance: terms, costs },
  } = result;
  const { npv, irr, paybackYears, cashFlows } = analysis.finance;
  const partYear = partYearWarning(analysis);
  return section(
    'Project finance',
    cards([
      [
        `NPV at ${percent(costs.discountRate)}`,
        amount(npv, 'analysis.finance.npv'),
        `over ${terms.projectLifeYears} years`,
      ],
      [
        'IRR',
        irr.rate === null ? 'None' : percent(irr.rate),
        irr.rate === null ? irr.reason : 'real, before tax',
      ],
      [
        'Payback',
        paybackYears === null ? 'Never' : `${paybackYears.toFixed(1)} years`,
        paybackYears === null ? "within the project's life" : 'undiscounted, and for good',
      ],
    ]),
    hasGain(result) &&
      paragraph('These count the day-ahead gain of the hours below, as if it came again every year.'),
    partYear && warning(partYear),
    chart(`Cash flow if every year had the prices of ${describeBasis(results, analysis)}`, {
      kind: 'bar',
      xTitle: 'Time from building (years)',
      yTitle: 'Cash flow (k$)',
      labels: range(cashFlows.length).map(String),
      series: [{ label: 'Cash flow', values: cashFlows.map(thousands) }],
    }),
    note(
      `PV fades by ${percent(terms.pvFadePerYear)} a year and the battery by ${percent(terms.batteryFadePerYear)}. The battery is replaced every ${costs.batteryLifeYears} years at ${percent(terms.batteryReplacementShare)} of its first cost, `,
      `and unused life is credited at the end. The investment tax credit is ${percent(terms.investmentTaxCredit)}.`,
      costs.discountRate === 0 &&
        ' Nothing is discounted; the present-day scenario has longer lives and a real discount rate.',
    ),
  );
}
