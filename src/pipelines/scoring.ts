import * as Effect from 'effect/Effect';
import { meanActivationHours, sampleActivationHours } from '../core/activation.js';
import type { Design } from '../core/design.js';
import { annualise } from '../core/economics.js';
import { NO_FLOWS, withFlows } from '../core/energy-flows.js';
import {
  playInterval,
  type Action,
  type ActivationHours,
  type Decision,
  type Interval,
  type Plant,
  type RuleSet,
} from '../core/interval.js';
import { breachesOf, describeBreach, type LawName } from '../core/laws.js';
import { moneyMonoid } from '../core/money.js';
import { seededRandom } from '../core/random.js';
import { constantPolicy, outcomeAt } from '../core/rollout.js';
import { physical } from '../core/rules/rule-sets.js';
import type { Scenario } from '../core/scenario.js';
import { hoursOf, lengthOf, scalePrices, stepHoursOf, timestampAt, type Series } from '../core/series.js';
import type { TrainingPeriod } from '../core/training-period.js';
import { attempt, attemptToTheEnd, RunError, type SunstackError } from '../effects/errors.js';
import { breathe } from '../effects/progress.js';
import type { DataFile } from '../effects/tables/data-file.js';
import { newLedger, type Ledger } from '../effects/tables/ledger.js';
import { describeData, type DataResult, type Earnings } from './result.js';

/** A plant in a market. */
export interface Setup {
  readonly rules: RuleSet;
  readonly scenario: Scenario;
  readonly design: Design;
  /** Present when activations are drawn at random instead of taken at their means. */
  readonly activationSeed?: number;
}

/** A policy, ready to play one series. */
export interface Player {
  readonly decide: (row: number, soc: number) => Decision | Promise<Decision>;
  /** Given by a policy that replays recorded activations. */
  readonly activationHoursAt?: (row: number) => ActivationHours;
}

export interface Policy {
  /** `series` is the file's data at the prices that the scenario pays. */
  readonly playerFor: (series: Series, data: DataFile) => Player;
  /** Absent for a policy that was not trained. */
  readonly trainedOn?: readonly TrainingPeriod[];
}

export const constant = (action: Action): Policy => ({
  playerFor: (series) => ({ decide: constantPolicy(series, action) }),
});

export const plantFor = ({ design, scenario }: Setup, series: Series): Plant => ({
  design,
  scenario,
  stepHours: stepHoursOf(series),
});

const ROWS_BETWEEN_PAUSES = 256;

/** Plays a policy through a file. It pauses now and then, for progress and for Ctrl-C. */
export const play = (
  setup: Setup,
  policy: Policy,
  data: DataFile,
  record: (row: number, interval: Interval) => void = () => undefined,
  afterRows: (rows: number) => Effect.Effect<void> = () => breathe,
): Effect.Effect<Earnings & { readonly finalSoc: number }, SunstackError> =>
  Effect.gen(function* () {
    const { rules, scenario, design, activationSeed } = setup;
    const series = scalePrices(data.series, scenario);
    const plant = plantFor(setup, series);
    const mean = meanActivationHours(scenario, plant.stepHours);
    const random = activationSeed === undefined ? undefined : seededRandom(activationSeed, 'activations');
    const { decide, activationHoursAt } = yield* attempt(() => policy.playerFor(series, data));

    let soc = scenario.battery.initialSoc;
    let period = moneyMonoid.empty;
    for (let start = 0; start < lengthOf(series); start += ROWS_BETWEEN_PAUSES) {
      const end = Math.min(lengthOf(series), start + ROWS_BETWEEN_PAUSES);
      yield* attemptToTheEnd(async () => {
        for (let row = start; row < end; row++) {
          const deciding = decide(row, soc);
          const decision = deciding instanceof Promise ? await deciding : deciding;
          const hours =
            activationHoursAt?.(row) ??
            (random ? sampleActivationHours(scenario, plant.stepHours, random) : mean);
          const interval = playInterval(rules, plant, decision, outcomeAt(series, row, hours));
          if (!Number.isFinite(interval.money.operating + interval.socEnd)) {
            throw new RunError(
              `${data.path}, ${timestampAt(series, row)}: the interval's result is not a number`,
            );
          }
          record(row, interval);
          soc = interval.socEnd;
          period = moneyMonoid.concat(period, interval.money);
        }
      });
      yield* afterRows(end - start);
    }
    return { period, annual: annualise(design, scenario, period.operating, hoursOf(series)), finalSoc: soc };
  });

export interface Scored {
  readonly result: DataResult;
  readonly ledger: Ledger;
}

/** Plays a policy through a file, keeps its ledger, and checks every interval against the laws. */
export const score = (
  setup: Setup,
  policy: Policy,
  data: DataFile,
  rival: Action | undefined,
  afterRows?: (rows: number) => Effect.Effect<void>,
): Effect.Effect<Scored, SunstackError> =>
  Effect.gen(function* () {
    const { series } = data;
    const plant = plantFor(setup, series);
    const ledger = newLedger(data);
    const lawBreaches: Partial<Record<LawName, number>> = {};
    let flows = NO_FLOWS;
    const record = (row: number, interval: Interval): void => {
      ledger.record(row, interval);
      flows = withFlows(flows, plant, interval);
      const breaches = breachesOf(plant, interval);
      if (breaches.length > 0 && setup.rules === physical) {
        throw new RunError(
          `${data.path}, ${timestampAt(series, row)}: the physical rules broke the ${breaches[0].law} law, which ` +
            `${describeBreach(breaches[0])}. This is a fault in Sunstack, so no result is given.`,
        );
      }
      for (const law of new Set(breaches.map((breach) => breach.law)))
        lawBreaches[law] = (lawBreaches[law] ?? 0) + 1;
    };

    const { period, annual, finalSoc } = yield* play(setup, policy, data, record, afterRows);
    const beside = rival && { action: rival, ...(yield* play(setup, constant(rival), data)) };
    const result: DataResult = {
      ...describeData(data, policy.trainedOn ?? []),
      period,
      annual,
      storedEnergyChangeMwh: (finalSoc - setup.scenario.battery.initialSoc) * setup.design.batteryMwh,
      flows,
      lawBreaches,
      constant: beside && { action: beside.action, period: beside.period, annual: beside.annual },
    };
    return { result, ledger };
  });
