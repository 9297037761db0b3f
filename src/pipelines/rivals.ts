import * as Effect from 'effect/Effect';
import { searchConstant } from '../core/constant-rival.js';
import type { Design } from '../core/design.js';
import { annualise } from '../core/economics.js';
import type { Action, ActivationHours } from '../core/interval.js';
import { foresee } from '../core/planning/foresight.js';
import { mpcPolicy } from '../core/planning/mpc.js';
import type { Solve } from '../core/planning/programme.js';
import { nextStepForecasts, solarDesign, solarPolicy } from '../core/planning/solar-only.js';
import { hoursOf, scalePrices } from '../core/series.js';
import type { SunstackError } from '../effects/errors.js';
import { breathe, drive, type Meter } from '../effects/progress.js';
import type { DataFile } from '../effects/tables/data-file.js';
import type { Benchmarks, Contender, DataResult, Earnings } from './result.js';
import { constant, plantFor, play, type Policy, type Setup } from './scoring.js';

export function bestConstantOn(
  setup: Setup,
  data: readonly DataFile[],
): Effect.Effect<Action, SunstackError> {
  const series = data.map((file) => scalePrices(file.series, setup.scenario));
  return drive(searchConstant(setup.rules, plantFor(setup, series[0]), series), () => breathe);
}

export const mpc = (setup: Setup, solve: Solve): Policy => ({
  playerFor: (series) => ({ decide: mpcPolicy(setup.rules, plantFor(setup, series), series, solve) }),
});

/** The time to play one row, as a multiple of a learned policy's. */
export const ROW_COSTS = { mpc: 80, bound: 5 } as const;

const plainSolar = (setup: Setup): Policy => ({
  playerFor: (series) => ({
    decide: solarPolicy(setup.rules, plantFor(setup, series), nextStepForecasts(series), 'energy'),
  }),
});

export interface Contest {
  readonly setup: Setup;
  readonly data: DataFile;
  readonly played: DataResult;
  /** The activations that the policy met, so that every rival meets the same. */
  readonly activationHoursAt: (row: number) => ActivationHours;
  readonly policyIsMpc: boolean;
}

/** Sets a policy's earnings between plain solar and the most that was possible. */
export const benchmark = (
  contest: Contest,
  solve: Solve,
  meter: Meter,
): Effect.Effect<Benchmarks, SunstackError> =>
  Effect.gen(function* () {
    const { setup, data, played, activationHoursAt } = contest;
    const { scenario, design } = setup;
    const earningsOf = (
      policy: Policy,
      plant: Design,
      afterRows?: (rows: number) => Effect.Effect<void>,
    ): Effect.Effect<Earnings, SunstackError> => {
      const facing: Policy = {
        ...policy,
        playerFor: (series) => ({ ...policy.playerFor(series, data), activationHoursAt }),
      };
      return play({ ...setup, design: plant }, facing, data, undefined, afterRows);
    };

    const array = solarDesign(design.pvMw);
    const solar = yield* earningsOf(plainSolar({ ...setup, design: array }), array);
    const action = yield* bestConstantOn(setup, [data]);
    const steady = yield* earningsOf(constant(action), design);
    const planned = contest.policyIsMpc
      ? played
      : yield* earningsOf(mpc(setup, solve), design, (rows) =>
          meter.advance(`Playing MPC on ${data.name}`, ROW_COSTS.mpc * rows),
        );
    const foresight = {
      scenario,
      series: scalePrices(data.series, scenario),
      activationHoursAt,
      pvBacking: 'all',
    } as const;
    const ceiling = yield* drive(foresee(foresight, design, solve), (rows) =>
      meter.advance(`Bounding ${data.name}`, ROW_COSTS.bound * rows),
    );

    const most = ceiling.period.operating;
    const shareOf = (earned: number, floor: number): number | null =>
      most - floor > 1e-6 ? (earned - floor) / (most - floor) : null;
    const placed = ({ period, annual }: Earnings): Contender => ({
      period,
      annual,
      shareOfBound: shareOf(period.operating, 0),
      shareAboveSolar: shareOf(period.operating, solar.period.operating),
    });
    return {
      solar: placed(solar),
      constant: { ...placed(steady), action },
      mpc: placed(planned),
      policy: placed(played),
      bound: placed({
        period: ceiling.period,
        annual: annualise(design, scenario, most, hoursOf(data.series)),
      }),
    };
  });
