import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { Money } from '../../core/market/money.js';
import { range } from '../../core/math/lists.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import type { Batch } from '../../core/simulation/batch.js';
import type { PreparedSeries } from '../../core/simulation/prepared-series.js';
import { builtFile } from '../package.js';
import type { RulesModule } from '../user-rules/module.js';
import { queueOver } from './pool.js';
import { supervise } from './supervised-worker.js';

export interface BatchThreadSetup {
  readonly rules: Scenario['rules'] | RulesModule;
  /** The actor's part of a model; absent for a constant policy. */
  readonly actor?: Uint8Array;
}

export interface BatchRequest {
  readonly prepared: PreparedSeries;
  readonly batch: Batch;
}

const BATCH_TIMEOUT_MS = 3_600_000;

/** Worker threads that each hold one session. They start at once, and so load while the forecaster runs. */
export const startBatchThreads = (
  setup: BatchThreadSetup,
  threads: number,
): Effect.Effect<(order: BatchRequest) => Promise<Money[]>, never, Scope.Scope> =>
  Effect.acquireRelease(
    Effect.sync(() =>
      queueOver(
        range(threads).map(() =>
          supervise<BatchRequest | null, Money[]>({
            name: 'a batch thread',
            file: builtFile('effects/threads/batch-worker.js'),
            setup,
            timeoutMs: BATCH_TIMEOUT_MS,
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
