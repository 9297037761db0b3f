import type { MapCell } from '../../core/finance/design-map.js';
import { range } from '../../core/math/lists.js';
import { DESIGN_PART_NAMES, formatDesign } from '../../core/plant/design.js';
import type { Analysis } from '../../core/results/analysis.js';
import { percent, whole } from '../../core/results/figures.js';
import { partYearWarning } from '../../core/results/notices/limits.js';
import type { Result } from '../../core/results/result.js';
import { BLOCK_DAYS, SEASON_DAYS } from '../../core/risk/resampled-years.js';
import {
  amount,
  cards,
  chart,
  note,
  paragraph,
  section,
  sideBySide,
  thousands,
  warning,
} from '../elements.js';
import { markup, type Content, type Html } from '../html.js';
import { describeBasis, describeFiles, realYearsOf, RISK_CASES, riskWarning } from '../wording.js';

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

export function financeSection(
  { results, scenario: { finance: terms, costs } }: Result,
  analysis: Analysis,
): Html {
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

function mapTable(
  part: 'pvMw' | 'batteryMw',
  cells: readonly MapCell[],
  { design }: Result,
  shadeOf: (usd: number) => number,
): Html {
  const side = Math.sqrt(cells.length);
  const cell = (each: MapCell): Html =>
    markup`<td class="${formatDesign(each.design) === formatDesign(design) ? 'chosen' : ''}" style="background: rgb(86 180 233 / ${shadeOf(each.netProfit).toFixed(2)})">${whole(each.netProfit / 1000)}${!each.inTrainedRange && '*'}</td>`;
  return markup`<div class="scroll"><table class="map"><caption>Net profit (k$ a year), by ${DESIGN_PART_NAMES[part]} and battery MWh</caption>
<thead><tr><th>MW ↓ MWh →</th>${cells.slice(0, side).map((each) => markup`<th>${each.design.batteryMwh}</th>`)}</tr></thead>
<tbody>${range(side).map((row) => markup`<tr><th>${cells[row * side].design[part]}</th>${cells.slice(row * side, (row + 1) * side).map(cell)}</tr>`)}</tbody></table></div>`;
}

export function mapSection(result: Result, { map, mapData }: Analysis): Content {
  if (map === undefined) return undefined;
  const cells = [...map.pvMw, ...map.batteryMw];
  const [least, most] = [Math.min, Math.max].map((extreme) =>
    extreme(...cells.map(({ netProfit }) => netProfit)),
  );
  const shadeOf = (usd: number): number => (most > least ? ((usd - least) / (most - least)) ** 2 : 0);
  return section(
    'How flat is the optimum?',
    sideBySide(
      mapTable('pvMw', map.pvMw, result, shadeOf),
      mapTable('batteryMw', map.batteryMw, result, shadeOf),
    ),
    note(
      `The same policy on ${describeFiles(result.results, mapData ?? [result.results[0].data])}. Darker is better, and this run's design is outlined.`,
    ),
    cells.some(({ inTrainedRange }) => !inTrainedRange) &&
      note(
        '* Outside the range that the policy was trained for. A policy of its own may earn more, so the true map is flatter.',
      ),
  );
}
