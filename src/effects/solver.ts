import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import type { Basis as SimplexBasis, Highs, Model as HighsModel } from 'highs';
import type { Solution, Solve } from '../core/planning/programme.js';
import type { BackEnd } from '../core/results/back-end.js';
import { RunError, type SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from './attempt.js';

export interface OpenSolver {
  readonly solve: Solve;
  readonly backEnd: BackEnd;
}

export class Solver extends Context.Tag('sunstack/Solver')<
  Solver,
  { readonly open: Effect.Effect<OpenSolver, SunstackError, Scope.Scope> }
>() {}

let loading: Promise<Highs> | undefined;
const loadHighs = (): Promise<Highs> =>
  (loading ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)()));

function solverOn(highs: Highs, model: HighsModel): Solve {
  const bases = new Map<string, SimplexBasis>();
  // These programmes are small and sparse, and presolving one takes longer than solving it.
  model.options.set({ output_flag: false, presolve: 'off' });

  const optimum = (): Solution => {
    const { optimal } = highs.constants.modelStatus;
    if (model.run().modelStatus !== optimal) {
      // A warm start can stall on a badly scaled programme that solves from cold.
      model.clearSolver();
      const { modelStatus } = model.run();
      if (modelStatus !== optimal) throw new RunError(`HiGHS found no optimum (model status ${modelStatus})`);
    }
    const { colValue, rowDual } = model.getSolution();
    const withRowAt: Solution['withRowAt'] = (row, value) => {
      model.changeRowBounds(row, value, value);
      return optimum();
    };
    return { objective: model.getObjectiveValue(), values: colValue, duals: rowDual, withRowAt };
  };

  return (programme, warmStartKey) => {
    const [numCols, numRows] = [programme.costs.length, programme.rowUpper.length];
    model.passModel({
      numCols,
      numRows,
      sense: highs.constants.objectiveSense.maximize,
      colCost: programme.costs,
      colLower: programme.lower,
      colUpper: programme.upper,
      rowLower: programme.rowLower,
      rowUpper: programme.rowUpper,
      matrix: {
        format: 'csr',
        numRows,
        numCols,
        starts: programme.rowStarts,
        indices: programme.rowColumns,
        values: programme.rowValues,
      },
    });
    if (warmStartKey === undefined) return optimum();
    const basis = bases.get(warmStartKey);
    if (basis?.colStatus.length === numCols && basis.rowStatus.length === numRows) model.setBasis(basis);
    const solution = optimum();
    bases.set(warmStartKey, model.getBasis());
    return solution;
  };
}

export const SolverLive: Layer.Layer<Solver> = Layer.succeed(Solver, {
  open: Effect.gen(function* () {
    const highs = yield* attemptAsync(loadHighs);
    const model = yield* Effect.acquireRelease(
      Effect.sync(() => highs.createModel()),
      (created) => Effect.sync(() => created.dispose()),
    );
    return {
      solve: solverOn(highs, model),
      backEnd: { library: 'highs', version: highs.version.string, device: 'cpu' as const },
    };
  }),
});
