import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { range } from '../../core/learning/ops.js';
import type { Tile } from '../../core/lockstep.js';
import type { Money } from '../../core/money.js';
import type { Scenario } from '../../core/scenario.js';
import { builtFile } from '../package.js';
import type { RulesModule } from '../rules-module.js';
import { supervise } from '../supervised-worker.js';
import { queueOver } from '../worker-queue.js';
import type { Course } from './course.js';

export interface CrewBrief {
  readonly rules: Scenario['rules'] | RulesModule;
  /** The actor's part of a model; absent for a constant policy. */
  readonly actor?: Uint8Array;
}

export interface TileOrder {
  readonly course: Course;
  readonly tile: Tile;
}

const TILE_TIMEOUT_MS = 3_600_000;

/** Worker threads that each hold one session. They start at once, and so load while the forecaster runs. */
export const startCrew = (
  brief: CrewBrief,
  threads: number,
): Effect.Effect<(order: TileOrder) => Promise<Money[]>, never, Scope.Scope> =>
  Effect.acquireRelease(
    Effect.sync(() =>
      queueOver(
        range(threads).map(() =>
          supervise<TileOrder | null, Money[]>({
            name: 'a batch thread',
            file: builtFile('effects/batch/tile-worker.js'),
            brief,
            timeoutMs: TILE_TIMEOUT_MS,
            tries: 1,
          }),
        ),
      ),
    ),
    ({ stop }) => Effect.promise(stop),
  ).pipe(
    // A thread that cannot start fails its first real order too, and is reported then.
    Effect.tap(({ ask }) => range(threads).forEach(() => void ask(null).catch(() => undefined))),
    Effect.map(({ ask }) => ask),
  );
