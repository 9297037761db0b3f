import * as Effect from 'effect/Effect';
import { meanActivationHours } from '../../core/activation.js';
import type { Design } from '../../core/design.js';
import { annualise } from '../../core/economics.js';
import { revenueShareAfterFade } from '../../core/fade.js';
import { projectFinance, type ProjectFinance } from '../../core/finance.js';
import { foresee } from '../../core/planning/foresight.js';
import type { Solve } from '../../core/planning/programme.js';
import { lengthOf, scalePrices, sliceSeries, stepHoursOf, type Series } from '../../core/series.js';
import { hoursIn, stretchesOf, unseenStretchesOf, yearShareOf, type Stretch } from '../../core/stretches.js';
import type { TrainingPeriod } from '../../core/training-period.js';
import type { SunstackError } from '../../effects/errors.js';
import { breathe, drive } from '../../effects/progress.js';
import { Solver } from '../../effects/solver.js';
import type { DataFile } from '../../effects/tables/data-file.js';
import type { BasisHours } from '../../report/analysis.js';
import type { DataResult, Result } from '../result.js';

/** A data file, with a ledger's columns as its extras if it was played, and what was earned on it. */
export interface ScoredFile extends DataFile {
  readonly scored: DataResult;
}

export const namesIn = (files: readonly ScoredFile[], stretches: readonly Stretch[]): string[] =>
  [...new Set(stretches.map(({ series }) => files[series]))].map(({ scored }) => scored.data);

function* boundUsdOn(
  { scenario, policy }: Result,
  design: Design,
  series: Series,
  { start, end }: Stretch,
  solve: Solve,
  pvBacking = policy.pvBacking ?? 'all',
): Generator<number, number> {
  const mean = meanActivationHours(scenario, stepHoursOf(series));
  const paid = scalePrices(sliceSeries(series, start, end), scenario);
  const foresight = { scenario, series: paid, activationHoursAt: () => mean, pvBacking };
  return (yield* foresee(foresight, design, solve)).period.operating;
}

export interface Basis {
  readonly stretches: readonly Stretch[];
  readonly operatingUsd: number;
  readonly basisHours: BasisHours;
  readonly finance: ProjectFinance;
}

/** Chooses the hours that stand for the project's years, and works out its finance on them. */
export const basisOf = (
  result: Result,
  files: readonly ScoredFile[],
  trainedOn: readonly TrainingPeriod[],
): Effect.Effect<Basis, SunstackError, Solver> =>
  Effect.gen(function* () {
    const { design, scenario } = result;
    const { solve } = yield* (yield* Solver).open;
    const all = files.map(({ series }) => series);
    const unseen = unseenStretchesOf(all, trainedOn);
    const stretches = unseen.length > 0 ? unseen : stretchesOf(all);
    const hours = hoursIn(all, stretches);

    function* sumOver(usdOn: (stretch: Stretch) => Generator<number, number>): Generator<number, number> {
      let usd = 0;
      for (const stretch of stretches) usd += yield* usdOn(stretch);
      return usd;
    }
    function* earnedUsdOn(stretch: Stretch): Generator<number, number> {
      const { series, extras, scored } = files[stretch.series];
      if (stretch.end - stretch.start === lengthOf(series)) return scored.period.operating;
      const ledgerUsd = extras.operating_usd?.subarray(stretch.start, stretch.end);
      // The bound keeps no ledger, so part of a file is solved again.
      return (
        ledgerUsd?.reduce((sum, usd) => sum + usd, 0) ??
        (yield* boundUsdOn(result, design, series, stretch, solve))
      );
    }
    const operatingUsd = yield* drive(sumOver(earnedUsdOn), () => breathe);
    const shareAfterFade = yield* drive(
      revenueShareAfterFade(design, scenario, (faded) =>
        sumOver((stretch) => boundUsdOn(result, faded, all[stretch.series], stretch, solve, 'all')),
      ),
      () => breathe,
    );

    const { operating, netProfit } = annualise(design, scenario, operatingUsd, hours);
    return {
      stretches,
      operatingUsd,
      basisHours: {
        data: namesIn(files, stretches),
        hours,
        seenInTraining: unseen.length === 0,
        yearShare: yearShareOf(all, stretches),
        netProfit,
      },
      finance: projectFinance(design, scenario, (faded) => operating * shareAfterFade(faded)),
    };
  }).pipe(Effect.scoped);
