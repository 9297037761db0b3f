import type { Analysis } from '../../core/results/analysis.js';
import type { Result } from '../../core/results/result.js';
import { BLOCK_DAYS, SEASON_DAYS } from '../../core/risk/resampled-years.js';
import {
  amount,
  cards,
  chart,
  paragraph,
  section,
  sideBySide,
  thousands,
  warning,
} from '../html/elements.js';
import { markup, type Html } from '../html/markup.js';
import { realYearsOf, RISK_CASES, riskWarning } from '../wording/risk.js';

export function riskSection({ results }: Result, { risk }: Analysis): Html {
  if (risk === undefined) {
    return section(
      'How sure is it?',
      paragraph(
        'There is no range. It needs data that covers every season, and a trained or constant policy.',
      ),
    );
  }
  const sorted = risk.netProfits.toSorted((a, b) => a - b);
  const used = results.filter(({ data }) => risk.data?.includes(data) ?? true);
  const seen = used.filter(({ seenInTraining }) => seenInTraining).length;
  const tooFewYears = riskWarning(realYearsOf(risk, results));
  return section(
    'How sure is it?',
    cards([
      ...RISK_CASES.map(
        ({ field, label, meaning }) =>
          [label, amount(risk[field], `analysis.risk.${field}`), meaning] as const,
      ),
      ['Worst fifth', amount(risk.worstFifth, 'analysis.risk.worstFifth'), 'their mean'],
    ]),
    tooFewYears && warning(tooFewYears),
    sideBySide(
      chart(`Net profit in ${sorted.length} resampled years`, {
        kind: 'line',
        xTitle: 'Net profit (k$ a year)',
        yTitle: 'Years that earn less (%)',
        series: [
          {
            label: 'Resampled years',
            values: sorted.map((usd, rank) => ({ x: thousands(usd), y: (100 * rank) / (sorted.length - 1) })),
          },
        ],
      }),
      markup`<div>${[
        paragraph(
          markup`<b>It covers</b> the weather and prices in ${used.map(({ data }) => data).join(', ')}. `,
          `Each year is built from blocks of ${BLOCK_DAYS} days drawn within ${SEASON_DAYS} days of their own season${risk.realYears === undefined ? '' : ', all from one year of the data'}, and the policy is played through it.`,
          seen > 0 &&
            ` ${seen === used.length ? 'All' : 'Some'} of those hours were seen in training, which flatters it a little.`,
        ),
        paragraph(
          markup`<b>It does not cover</b> any year unlike those given: a change in fuel prices, market rules or the solar and storage on the grid; nor outages, fade or cost overruns.`,
        ),
      ]}</div>`,
    ),
  );
}
