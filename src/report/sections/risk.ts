import type { Analysis } from '../../core/results/analysis.js';
import type { Result } from '../../core/results/result.js';
import type { ProfitRange } from '../../core/risk/profit-range.js';
import { BLOCK_DAYS, SEASON_DAYS } from '../../core/risk/resampled-years.js';
import { isTwoSettlement } from '../../core/scenario/scenario.js';
import type { ChartSeries } from '../html/chart-spec.js';
import {
  amount,
  cards,
  chart,
  paragraph,
  section,
  sideBySide,
  table,
  thousands,
  warning,
} from '../html/elements.js';
import { markup, type Content, type Html } from '../html/markup.js';
import { realYearsOf, RISK_CASES, riskWarning } from '../wording/risk.js';
import { hasGain, withGain } from '../wording/trading.js';

const curveOf = (label: string, { netProfits }: ProfitRange): ChartSeries => ({
  label,
  values: netProfits
    .toSorted((a, b) => a - b)
    .map((usd, rank) => ({ x: thousands(usd), y: (100 * rank) / (netProfits.length - 1) })),
});

function withAndWithoutGain(risk: ProfitRange, lessGain: ProfitRange): Content {
  const cases = [...RISK_CASES, { field: 'worstFifth', label: 'Worst fifth' } as const];
  return table(
    'Net profit a year, and the day-ahead gain',
    ['', 'With it', 'Without it'],
    cases.map(({ field, label }) => [
      label,
      amount(risk[field], `analysis.risk.${field}`),
      amount(lessGain[field], `analysis.risk.lessGain.${field}`),
    ]),
  );
}

export function riskSection(result: Result, { risk }: Analysis): Html {
  const { results, scenario } = result;
  const isTrading = isTwoSettlement(scenario);
  if (risk === undefined) {
    return section(
      'How sure is it?',
      paragraph(
        `There is no range. It needs data that covers every season, and ${isTrading ? 'a policy that was played' : 'a trained or constant policy'}.`,
      ),
    );
  }
  const lessGain = hasGain(result) ? risk.lessGain : undefined;
  const used = results.filter(({ data }) => risk.data?.includes(data) ?? true);
  const seen = used.filter(({ seenInTraining }) => seenInTraining).length;
  const tooFewYears = riskWarning(realYearsOf(risk, results));
  return section(
    'How sure is it?',
    cards([
      ...RISK_CASES.map(
        ({ field, label, meaning }) =>
          [label, amount(risk[field], `analysis.risk.${field}`), `${meaning}${withGain(result)}`] as const,
      ),
      ['Worst fifth', amount(risk.worstFifth, 'analysis.risk.worstFifth'), `their mean${withGain(result)}`],
    ]),
    tooFewYears && warning(tooFewYears),
    sideBySide(
      chart(`Net profit in ${risk.netProfits.length} resampled years`, {
        kind: 'line',
        xTitle: 'Net profit (k$ a year)',
        yTitle: 'Years that earn less (%)',
        series: lessGain
          ? [curveOf('With the day-ahead gain', risk), curveOf('Without it', lessGain)]
          : [curveOf('Resampled years', risk)],
      }),
      markup`<div>${[
        lessGain && withAndWithoutGain(risk, lessGain),
        paragraph(
          markup`<b>It covers</b> the weather and prices in ${used.map(({ data }) => data).join(', ')}. `,
          `Each year is built from blocks of ${BLOCK_DAYS} days drawn within ${SEASON_DAYS} days of their own season${risk.realYears === undefined ? '' : ', all from one year of the data'}, and ${isTrading ? 'earns what the plant earned on those days' : 'the policy is played through it'}.`,
          seen > 0 &&
            ` ${seen === used.length ? 'All' : 'Some'} of those hours were seen in training, which flatters it a little.`,
        ),
        paragraph(
          markup`<b>It does not cover</b> any year unlike those given: a change in fuel prices, market rules or the solar and storage on the grid; nor outages, fade or cost overruns.`,
          lessGain && ' The spread in another year may differ far more than these weeks do.',
        ),
      ]}</div>`,
    ),
  );
}
