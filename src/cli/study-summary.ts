import { MONEY_SOURCES } from '../core/market/money.js';
import type { MedianRange } from '../core/math/statistics.js';
import { DESIGN_PARTS, formatDesign } from '../core/plant/design.js';
import type { Comparison, CouplingGroup, CouplingPair } from '../core/results/comparison.js';
import { whole } from '../core/results/figures.js';
import type { GroupResult } from '../core/results/group.js';
import type { Study, StudyGroup } from '../core/results/study.js';
import { describeHours, headlineFileIndex } from '../report/wording/data-files.js';
import { describeDesign } from '../report/wording/plant.js';
import { seedCount } from '../report/wording/seeds.js';
import { columnsOf } from './text-layout.js';

const ranged = ({ median, min, max }: MedianRange): string =>
  min === max ? whole(median) : `${whole(median)} (${whole(min)} to ${whole(max)})`;

function rowsOf({ scenario, learner, data, fixedDesign, design, results }: StudyGroup): string[][] {
  if (design === undefined || results === undefined)
    return [[scenario, learner, fixedDesign ? formatDesign(fixedDesign) : '', data, 'incomplete', '', '']];
  const sizes = DESIGN_PARTS.map((part) => Number(design[part].median.toPrecision(4))).join('/');
  return results.map((each) => [
    scenario,
    learner,
    sizes,
    describeHours(each),
    ranged(each.annual.netProfit),
    whole(each.constantNetProfit.median),
    each.batteryGain ? whole(each.batteryGain.median) : '',
  ]);
}

export const describeStudy = ({ name, seeds, groups, failures }: Study, out: string): string =>
  [
    `${name}: ${seedCount(seeds)}`,
    columnsOf([
      [
        'Scenario',
        'Learner',
        'Design',
        'Data',
        'Net profit, $ a year',
        'Constant policy',
        groups.some(({ results }) => results?.[0].batteryGain) ? 'Gain over solar only' : '',
      ],
      ...groups.flatMap(rowsOf),
    ]),
    [...failures.map(({ job, reason }) => `${job} failed: ${reason}`), `The study is in ${out}.`].join('\n'),
  ].join('\n\n');

function pairTable({ hybrid, coLocated }: CouplingPair, index: number): string {
  const row = (label: string, cell: (result: GroupResult, side: CouplingGroup) => string): string[] => [
    label,
    ...[hybrid, coLocated].map((side) => cell(side.results[index], side)),
  ];
  return columnsOf([
    [
      `${describeHours(hybrid.results[index])}, $ over ${whole(hybrid.results[index].hours)} hours`,
      'hybrid',
      'co-located',
    ],
    ...MONEY_SOURCES.map(({ label, part, sign }) =>
      row(`  ${label}`, ({ period }) => whole(sign * period[part].median)),
    ),
    row('Operating revenue', ({ period }) => ranged(period.operating)),
    ...(hybrid.boundOperating
      ? [row('Bound, with perfect foresight', (_, side) => whole(side.boundOperating?.[index] ?? NaN))]
      : []),
    row(
      'Clipped energy recovered, MWh',
      ({ flows }) =>
        `${flows.clippedRecoveredMwh.median.toFixed(1)} of ${flows.clippedMwh.median.toFixed(1)}`,
    ),
    row('Net profit, $ a year', ({ annual }) => whole(annual.netProfit.median)),
  ]);
}

export function describeComparison(comparison: Comparison, out: string): string {
  const { design, seeds, hybrid, oversizing } = comparison;
  const shown = headlineFileIndex(hybrid.results);
  const sweep = columnsOf([
    [`Oversizing on ${describeHours(hybrid.results[shown])}, first seed`],
    ['PV / export limit', 'hybrid, $', 'co-located, $', 'clipped MWh recovered'],
    ...oversizing.map((pair) => [
      String(pair.ratio),
      ...[pair.hybrid, pair.coLocated].map(({ results }) => whole(results[shown].period.operating.median)),
      pair.hybrid.results[shown].flows.clippedRecoveredMwh.median.toFixed(1),
    ]),
  ]);
  return [
    `Design: ${describeDesign(design)}; ${seedCount(seeds)}`,
    ...hybrid.results.map((_, index) => pairTable(comparison, index)),
    ...(oversizing.length > 0 ? [sweep] : []),
    `The comparison is in ${out}.`,
  ].join('\n\n');
}
