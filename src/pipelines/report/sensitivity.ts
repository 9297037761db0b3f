import * as Effect from 'effect/Effect';
import { annualise } from '../../core/economics.js';
import type { Scenario } from '../../core/scenario.js';
import { scalePrices, type Series } from '../../core/series.js';
import type { Course } from '../../effects/batch/course.js';
import type { SunstackError } from '../../effects/errors.js';
import type { Sensitivity } from '../../report/analysis.js';
import type { Batcher } from '../batch.js';
import type { Result } from '../result.js';
import type { Basis } from './basis.js';
import { revenuesOver } from './replays.js';

const SENSITIVITY = 0.25;

type Change = (scenario: Scenario, factor: number) => Scenario;

const scaling =
  <Group extends 'costs' | 'capacity' | 'priceScale'>(
    group: Group,
    ...names: readonly (keyof Scenario[Group])[]
  ): Change =>
  (scenario, factor) => ({
    ...scenario,
    [group]: {
      ...(scenario[group] as object),
      ...Object.fromEntries(names.map((name) => [name, factor * (scenario[group][name] as number)])),
    },
  });

/** A change of prices needs the policy played again. A change of costs is plain arithmetic. */
const CHANGES: readonly {
  readonly assumption: string;
  readonly change: Change;
  readonly needsPlay: boolean;
}[] = [
  { assumption: 'Energy prices', change: scaling('priceScale', 'energy'), needsPlay: true },
  {
    assumption: 'Service prices',
    change: scaling('priceScale', 'reserve', 'regUp', 'regDown'),
    needsPlay: true,
  },
  { assumption: 'Capacity payment', change: scaling('capacity', 'priceUsdPerKwMonth'), needsPlay: false },
  {
    assumption: 'Battery cost',
    change: scaling('costs', 'batteryUsdPerKw', 'batteryUsdPerKwh'),
    needsPlay: false,
  },
  { assumption: 'PV cost', change: scaling('costs', 'pvUsdPerKw'), needsPlay: false },
];

/** The changed scenarios behind each row of the sensitivity table: lower, then higher. */
const bothWays = (scenario: Scenario, { change }: (typeof CHANGES)[number]): Scenario[] =>
  [1 - SENSITIVITY, 1 + SENSITIVITY].map((factor) => change(scenario, factor));

/** For each assumption that was played, the change in operating revenue when it is lower and when it is higher. */
export type RevenueChanges = ReadonlyMap<string, readonly number[]>;

/** `courses` are of `all`, at the scenario's own prices. */
export const playPriceChanges = (
  batcher: Batcher,
  { design, scenario }: Result,
  { stretches }: Basis,
  all: readonly Series[],
  courses: readonly Course[],
): Effect.Effect<RevenueChanges, SunstackError> =>
  Effect.gen(function* () {
    const played = CHANGES.filter(({ needsPlay }) => needsPlay);
    const changed = played.flatMap((each) => bothWays(scenario, each));
    const [unchangedUsd, ...changedUsd] = yield* revenuesOver(
      batcher,
      stretches,
      (file) =>
        Effect.map(
          Effect.forEach(changed, (each) => batcher.courseOf(scalePrices(all[file], each))),
          (repriced) => [courses[file], ...repriced],
        ),
      [scenario, ...changed].map((_, path) => ({ design, path })),
    );
    return new Map(
      played.map(({ assumption }, index) => [
        assumption,
        changedUsd.slice(2 * index, 2 * index + 2).map((usd) => usd - unchangedUsd),
      ]),
    );
  });

export function sensitivityOf(
  { design, scenario }: Result,
  { operatingUsd, basisHours: { hours } }: Basis,
  changes: RevenueChanges = new Map(),
): Sensitivity[] {
  return CHANGES.filter(({ assumption, needsPlay }) => !needsPlay || changes.has(assumption))
    .map((each) => {
      const [lower, higher] = bothWays(scenario, each).map(
        (changed, way) =>
          annualise(design, changed, operatingUsd + (changes.get(each.assumption)?.[way] ?? 0), hours)
            .netProfit,
      );
      return { assumption: each.assumption, change: SENSITIVITY, lower, higher };
    })
    .sort((a, b) => Math.abs(b.higher - b.lower) - Math.abs(a.higher - a.lower));
}
