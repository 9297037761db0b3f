import { formatAction } from '../../core/market/action.js';
import type { Analysis } from '../../core/results/analysis.js';
import type { DataResult } from '../../core/results/data-result.js';
import { dollars, percent, whole } from '../../core/results/figures.js';
import type { Result } from '../../core/results/result.js';
import type { Benchmarks } from '../../core/rivals/benchmarks.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import { amount, cards, note, paragraph, table, warning } from '../html/elements.js';
import { markup, type Content, type Html } from '../html/markup.js';
import { describeHours, describeSeen, seenWarning } from '../wording/data-files.js';
import { describeConnection, describeDesign } from '../wording/plant.js';
import { realYearsOf } from '../wording/risk.js';
import { batteryVerdict, BENCHMARK_LABELS, describeConstant } from '../wording/rivals.js';

const EARLIER_METHOD =
  'An earlier Sunstack made these figures. It took finance from one file, blended real years in its range, had weaker rivals, and paid its ercot model for capacity. Run the command again before you rely on them.';

function statusOf(each: DataResult, { policy }: Result): string {
  const { synthetic, hours } = each;
  const seen = policy.kind === 'model' && `${describeSeen(each).replace('unseen', 'never seen')} in training`;
  return [
    synthetic && 'synthetic data',
    seen,
    hours < HOURS_PER_YEAR && `scaled up from ${whole(hours)} hours`,
  ]
    .filter(Boolean)
    .join(', ');
}

function rivalsTable({ results, policy, command }: Result): Content {
  const row = (label: string, path: string, usdOf: (each: DataResult) => number | undefined): Content[][] =>
    usdOf(results[0]) === undefined
      ? []
      : [
          [
            label,
            ...results.map((each, index) =>
              amount(usdOf(each) ?? NaN, `results.${index}.${path}annual.netProfit`),
            ),
          ],
        ];
  const { benchmarks, solarOnly } = results[0];
  const actions = new Set(results.map(({ constant }) => constant && formatAction(constant.action)));
  const rows = benchmarks
    ? [
        ...Object.entries(BENCHMARK_LABELS).flatMap(([name, label]) =>
          row(
            label,
            `benchmarks.${name}.`,
            (each) => each.benchmarks?.[name as keyof Benchmarks]?.annual.netProfit,
          ),
        ),
        [
          "This policy's share of the bound's operating revenue",
          ...results.map((each) => percent(each.benchmarks?.policy.shareOfBound ?? null)),
        ],
        [
          'Its share of the part above plain solar',
          ...results.map((each) => percent(each.benchmarks?.policy.shareAboveSolar ?? null)),
        ],
      ]
    : [
        ...row('This policy', '', ({ annual }) => annual.netProfit),
        ...row(
          `${describeConstant(command)} (${[...actions].join(' and ')})`,
          'constant.',
          (each) => each.constant?.annual.netProfit,
        ),
        ...row('Best solar-only plant', 'solarOnly.', (each) => each.solarOnly?.annual.netProfit),
      ];
  return [
    rows.length > 1 &&
      table('Net profit a year, against its rivals', ['', ...results.map(describeHours)], rows),
    solarOnly &&
      note(
        'The solar-only plant is sized with hindsight on each file. It sells energy and regulation, and curtails when it expects a negative price.',
      ),
    !benchmarks &&
      policy.kind !== 'foresight' &&
      note('MPC and the perfect-foresight bound were not run. sunstack evaluate --benchmarks adds them.'),
  ];
}

export function answerSection(result: Result, { risk, basisHours }: Analysis): Html {
  const { design, results, scenario, policy, sizedFor } = result;
  const verb = { size: 'Chosen design', bound: 'Perfect-foresight bound' }[result.command] ?? 'Design';
  const warnings = [
    results.some(({ synthetic }) => synthetic) &&
      'This run uses synthetic data. Its figures describe no real market.',
    policy.kind === 'model' && seenWarning(results),
    basisHours === undefined && EARLIER_METHOD,
    policy.kind === 'foresight' && 'These figures need perfect foresight. A real policy earns less.',
    ...(result.notices ?? []),
  ];
  const verdicts = results.map(
    (each) =>
      each.solarOnly &&
      (each.solarOnly.batteryGain < 0 ? warning : paragraph)(batteryVerdict(each, each.solarOnly)),
  );
  return markup`<header><p class="note">Sunstack report · ${verb}${sizedFor !== undefined && ` for ${sizedFor}`}</p><h1>${describeDesign(design)}</h1>
${paragraph(`A ${scenario.coupling} plant on ${describeConnection(scenario)}, under the ${result.rules} rules.`)}
${cards([
  ...results.map(
    (each, index) =>
      [
        `Net profit a year on ${each.data}`,
        amount(each.annual.netProfit, `results.${index}.annual.netProfit`),
        statusOf(each, result),
      ] as const,
  ),
  ...(risk
    ? [
        [
          'P90, the low case of resampled years',
          amount(risk.p10, 'analysis.risk.p10'),
          `the high case is ${dollars(risk.p90)}, from ${realYearsOf(risk, results) === 1 ? 'only one year' : `${realYearsOf(risk, results)} years`} of data`,
        ] as const,
      ]
    : []),
])}
${verdicts}${warnings.map((text) => text && warning(text))}${rivalsTable(result)}</header>\n`;
}
