import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';
import * as Scope from 'effect/Scope';
import { afterAll } from 'vitest';
import { meanActivationHours } from '../../src/core/market/activation.js';
import { Solver } from '../../src/effects/solver.js';
import { run } from '../../src/pipelines/shared/run-pipeline.js';

/** HiGHS, open for one test file. */
export async function openSolver() {
  const scope = Effect.runSync(Scope.make());
  afterAll(() => Effect.runPromise(Scope.close(scope, Exit.void)));
  return run(Effect.flatMap(Solver, ({ open }) => Scope.extend(open, scope)));
}

export const foresightOf = ({ scenario, stepHours }, series, options = {}) => ({
  scenario,
  series,
  activationHoursAt: () => meanActivationHours(scenario, stepHours),
  pvBacking: 'all',
  ...options,
});

export const earnedBy = (intervals) => [...intervals].reduce((sum, { money }) => sum + money.operating, 0);
