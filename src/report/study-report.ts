import { MONEY_PARTS, type Money } from '../core/market/money.js';
import type { Spread } from '../core/math/statistics.js';
import { DESIGN_PARTS } from '../core/plant/design.js';
import type { Comparison } from '../core/results/comparison.js';
import { dollars, whole } from '../core/results/figures.js';
import type { Group, GroupResult } from '../core/results/group.js';
import type { Study } from '../core/results/study.js';
import { HOURS_PER_YEAR } from '../core/series/time.js';
import type { DispatchSource } from './chart-spec.js';
import {
  amount,
  cards,
  chart,
  note,
  paragraph,
  section,
  sideBySide,
  table,
  thousands,
  warning,
} from './elements.js';
import { markup, type Content, type Html } from './html.js';
import { page, type Scripts } from './page.js';
import { LIMITS } from './sections/answer.js';
import { dispatchSection } from './sections/dispatch.js';
import { bySource } from './sections/operation.js';
import { CURVE_NOTE, designPath, learningCurves } from './sections/training.js';
import { describeDesign, describeHours, headlineFileIndex, seedCount, seenWarning } from './wording.js';

/** A group with its name on the page, and its path in the folder's JSON. */
export interface Entry extends Group {
  readonly name: string;
  readonly path: string;
}

const LONGEST_AXIS_LABEL = 22;
const shortened = (name: string): string =>
  name.length > LONGEST_AXIS_LABEL ? `${name.slice(0, LONGEST_AXIS_LABEL - 1)}…` : name;
const rangeOf = ({ min, max }: Spread): string => (min === max ? '' : `${dollars(min)} to ${dollars(max)}`);
const yearlyMedians = ({ period, hours }: GroupResult): Money =>
  Object.fromEntries(
    MONEY_PARTS.map((part) => [part, (period[part].median * HOURS_PER_YEAR) / hours]),
  ) as unknown as Money;

const dataWarnings = (entries: readonly Entry[]): Content => {
  const results = entries.flatMap((entry) => entry.results);
  const seen = seenWarning(results);
  return [
    results.some(({ synthetic }) => synthetic) &&
      warning('This uses synthetic data. Its figures describe no real market.'),
    seen !== undefined && warning(seen),
    results.some(({ hours }) => hours < HOURS_PER_YEAR) &&
      warning('Yearly figures are scaled up from less than a year of data.'),
  ];
};

function profitTable(entries: readonly Entry[]): Html {
  const hasGains = entries.some(({ results }) => results[0].batteryGain !== undefined);
  const gainCells = ({ batteryGain }: GroupResult, at: string): Content[] =>
    hasGains ? [batteryGain ? amount(batteryGain.median, `${at}.batteryGain.median`) : ''] : [];
  return table(
    'Net profit a year',
    [
      '',
      'Median',
      'Range over seeds',
      'Constant policy',
      ...(hasGains ? ['Gain over solar only'] : []),
      'PV MW / MW / MWh',
      'Data',
    ],
    entries.flatMap(({ name, path, design, results }) =>
      results.map((each, index) => [
        name,
        amount(each.annual.netProfit.median, `${path}.results.${index}.annual.netProfit.median`),
        rangeOf(each.annual.netProfit),
        amount(each.constantNetProfit.median, `${path}.results.${index}.constantNetProfit.median`),
        ...gainCells(each, `${path}.results.${index}`),
        DESIGN_PARTS.map((part) => Number(design[part].median.toPrecision(4))).join(' / '),
        describeHours(each),
      ]),
    ),
  );
}

/** Charts use each group's longest unseen data file, or else its longest. */
function sharedSections(entries: readonly Entry[], dispatch: readonly DispatchSource[]): Content {
  if (entries.length === 0) return undefined;
  const charted = entries.map(({ results }) => results[headlineFileIndex(results)]);
  const sideways = {
    kind: 'sideways bar',
    yTitle: 'Case',
    labels: entries.map(({ name }) => shortened(name)),
  } as const;
  const curves = entries.flatMap(({ name, runs }, colour) =>
    runs.map(({ curve }, seed) => ({ label: name, colour, isQuiet: seed > 0, points: curve })),
  );
  const links = (runs: Group['runs']): Html[] =>
    runs.map(
      ({ folder, seed }) =>
        markup`<a href="./${folder.split('/').map(encodeURIComponent).join('/')}/report.html">seed ${seed}</a> `,
    );
  return [
    section(
      'Profit and where it comes from',
      sideBySide(
        chart('Median net profit, beside the constant policy', {
          ...sideways,
          xTitle: 'Net profit (k$ a year)',
          series: [
            { label: 'Learned', values: charted.map(({ annual }) => thousands(annual.netProfit.median)) },
            {
              label: 'Constant',
              values: charted.map(({ constantNetProfit }) => thousands(constantNetProfit.median)),
            },
          ],
        }),
        chart('Median money by source', {
          ...sideways,
          isStacked: true,
          xTitle: 'Operating revenue (k$ a year)',
          series: bySource(charted.map(yearlyMedians)),
        }),
      ),
      note(`On ${[...new Set(charted.map(describeHours))].join(', ')}. ${LIMITS}`),
    ),
    dispatchSection(dispatch),
    section(
      'Training',
      learningCurves('Learning curves, a line for each seed', curves),
      sideBySide(
        entries.map(({ name, runs }) =>
          designPath(
            `The design's path: ${name}`,
            runs.map(({ curve }) => curve),
          ),
        ),
      ),
      note(CURVE_NOTE),
    ),
    section(
      'Each run',
      paragraph('Risk, finance and sensitivity are in the report of each run.'),
      entries.map(({ name, runs }) => paragraph(`${name}: `, links(runs))),
    ),
  ];
}

/** The complete groups, each named by what tells it from the others. */
export function studyEntries({ groups }: Study): Entry[] {
  const facets = groups.map(({ scenario, learner, data, fixedDesign }) => [
    scenario,
    learner,
    data,
    fixedDesign ? Object.values(fixedDesign).join('/') : 'sized',
  ]);
  const nameOf = (own: readonly string[]): string =>
    own.filter((facet, at) => facets.some((other) => other[at] !== facet)).join(', ') || own[0];
  return groups.flatMap((group, index) =>
    group.complete ? [{ ...(group as Group), name: nameOf(facets[index]), path: `groups.${index}` }] : [],
  );
}

export function studyReport(study: Study, dispatch: readonly DispatchSource[], scripts: Scripts): string {
  const entries = studyEntries(study);
  const head = markup`<header><p class="note">Sunstack study · ${seedCount(study.seeds)}</p><h1>${study.name}</h1>
${study.failures.map(({ job, reason }) => warning(`${job} failed, so its group has no figures: ${reason}`))}${dataWarnings(entries)}${profitTable(entries)}</header>\n`;
  return page(study.name, [head, sharedSections(entries, dispatch)], scripts);
}

export const comparisonEntries = ({ hybrid, coLocated }: Comparison): Entry[] => [
  { ...hybrid, name: 'Hybrid', path: 'hybrid' },
  { ...coLocated, name: 'Co-located', path: 'coLocated' },
];

function oversizingSection({ oversizing }: Comparison, shown: number): Content {
  const sweep = oversizing.toSorted((a, b) => a.ratio - b.ratio);
  const line = (
    label: string,
    side: 'hybrid' | 'coLocated',
    yOf: (result: GroupResult) => number,
  ): { label: string; values: { x: number; y: number }[] } => ({
    label,
    values: sweep.map((pair) => ({ x: pair.ratio, y: yOf(pair[side].results[shown]) })),
  });
  const profit = ({ annual }: GroupResult): number => thousands(annual.netProfit.median);
  const yearlyMwh =
    (part: 'clippedMwh' | 'clippedRecoveredMwh') =>
    ({ flows, hours }: GroupResult): number =>
      Math.round((flows[part].median * HOURS_PER_YEAR) / hours);
  const axis = { kind: 'line', xTitle: 'Array over export limit (MW/MW)' } as const;
  return (
    sweep.length > 0 &&
    section(
      'A larger array',
      sideBySide(
        chart('Net profit, on the first seed', {
          ...axis,
          yTitle: 'Net profit (k$ a year)',
          series: [line('Hybrid', 'hybrid', profit), line('Co-located', 'coLocated', profit)],
        }),
        chart('Sunshine above the export limit', {
          ...axis,
          yTitle: 'Energy (MWh a year)',
          series: [
            line('Recovered by the hybrid', 'hybrid', yearlyMwh('clippedRecoveredMwh')),
            line('All of it', 'hybrid', yearlyMwh('clippedMwh')),
          ],
        }),
      ),
    )
  );
}

export function comparisonReport(
  comparison: Comparison,
  dispatch: readonly DispatchSource[],
  scripts: Scripts,
): string {
  const { design, seeds, hybrid, coLocated } = comparison;
  const entries = comparisonEntries(comparison);
  const shown = headlineFileIndex(hybrid.results);
  const [ours, theirs] = [hybrid, coLocated].map(({ results }) => results[shown]);
  const gainUsd = ours.annual.netProfit.median - theirs.annual.netProfit.median;
  const boundGainUsd =
    hybrid.boundOperating &&
    coLocated.boundOperating &&
    ((hybrid.boundOperating[shown] - coLocated.boundOperating[shown]) * HOURS_PER_YEAR) / ours.hours;
  const head = markup`<header><p class="note">Sunstack comparison · ${seedCount(seeds)}</p><h1>Hybrid against co-located</h1>${paragraph(`${describeDesign(design)}.`)}
${cards([
  ["The hybrid's gain a year", dollars(gainUsd), `on ${describeHours(ours)}`],
  ...(boundGainUsd === undefined
    ? []
    : [['Its gain with perfect foresight', dollars(boundGainUsd), 'the bound for each'] as const]),
  [
    'Clipped energy recovered',
    `${whole(ours.flows.clippedRecoveredMwh.median)} MWh`,
    `of ${whole(ours.flows.clippedMwh.median)}, over ${whole(ours.hours)} hours`,
  ],
])}${dataWarnings(entries)}${profitTable(entries)}${note('Both plants are given the same capital cost.')}</header>\n`;
  return page(
    'Hybrid against co-located',
    [head, oversizingSection(comparison, shown), sharedSections(entries, dispatch)],
    scripts,
  );
}
