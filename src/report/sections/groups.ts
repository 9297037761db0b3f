// What the pages of a study and of a comparison share.
import { MONEY_PARTS, type Money } from '../../core/market/money.js';
import type { MedianRange } from '../../core/math/statistics.js';
import { DESIGN_PARTS } from '../../core/plant/design.js';
import { dollars } from '../../core/results/figures.js';
import type { GroupResult, SeedGroup } from '../../core/results/group.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import type { DispatchSource } from '../html/chart-spec.js';
import {
  amount,
  chart,
  note,
  paragraph,
  section,
  sideBySide,
  table,
  thousands,
  warning,
} from '../html/elements.js';
import { markup, type Content, type Html } from '../html/markup.js';
import { describeHours, headlineFileIndex, seenWarning } from '../wording/data-files.js';
import { MARKET_CAVEAT } from '../wording/plant.js';
import { dispatchSection } from './dispatch.js';
import { bySource } from './money.js';
import { CURVE_NOTE, designPath, learningCurves } from './training.js';

/** A group with its name on the page, and its path in the folder's JSON. */
export interface LabelledGroup extends SeedGroup {
  readonly name: string;
  readonly path: string;
}

const LONGEST_AXIS_LABEL = 22;

const axisLabel = (name: string): string =>
  name.length > LONGEST_AXIS_LABEL ? `${name.slice(0, LONGEST_AXIS_LABEL - 1)}…` : name;

const rangeOf = ({ min, max }: MedianRange): string =>
  min === max ? '' : `${dollars(min)} to ${dollars(max)}`;

const yearlyMedians = ({ period, hours }: GroupResult): Money =>
  Object.fromEntries(
    MONEY_PARTS.map((part) => [part, (period[part].median * HOURS_PER_YEAR) / hours]),
  ) as unknown as Money;

export const dataWarnings = (entries: readonly LabelledGroup[]): Content => {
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

export function profitTable(entries: readonly LabelledGroup[]): Html {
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
export function sharedSections(
  entries: readonly LabelledGroup[],
  dispatch: readonly DispatchSource[],
): Content {
  if (entries.length === 0) return undefined;
  const charted = entries.map(({ results }) => results[headlineFileIndex(results)]);
  const sideways = {
    kind: 'sideways bar',
    yTitle: 'Case',
    labels: entries.map(({ name }) => axisLabel(name)),
  } as const;
  const curves = entries.flatMap(({ name, runs }, colour) =>
    runs.map(({ curve }, seed) => ({ label: name, colour, isQuiet: seed > 0, points: curve })),
  );
  const links = (runs: SeedGroup['runs']): Html[] =>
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
      note(`On ${[...new Set(charted.map(describeHours))].join(', ')}. ${MARKET_CAVEAT}`),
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
