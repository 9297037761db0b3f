import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { Episode, EpisodeOrder, Territory } from '../core/ddpg/episode.js';
import type { Weights } from '../core/learning/ops.js';
import { builtFile } from './package.js';
import { Progress } from './progress.js';
import type { RulesModule } from './rules-module.js';
import { supervise } from './supervised-worker.js';

export interface ActorBrief {
  readonly territory: Territory;
  readonly rulesModule?: RulesModule;
}

export interface ActorOrders {
  readonly actor: Weights;
  readonly orders: readonly EpisodeOrder[];
}

export type Actor = (orders: ActorOrders) => Promise<Episode[]>;

const TRIES = 3;

/** An actor on a worker thread. One that dies or falls silent is started again on the same orders. */
export const threadedActor = (
  name: string,
  brief: ActorBrief,
  timeoutSeconds: number,
): Effect.Effect<Actor, never, Progress | Scope.Scope> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const worker = yield* Effect.acquireRelease(
      Effect.sync(() =>
        supervise<ActorOrders, Episode[]>({
          name,
          file: builtFile('effects/actor-worker.js'),
          brief,
          timeoutMs: 1000 * timeoutSeconds,
          tries: TRIES,
          onRestart: (reason) => notice(`Restarting ${name}: ${reason}`),
        }),
      ),
      ({ stop }) => Effect.promise(stop),
    );
    return worker.ask;
  });
