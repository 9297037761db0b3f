import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { Info } from 'luxon';
import type { ActorRequest, StartActors } from '../../core/learning/ddpg/actors.js';
import { playEpisode, type ActorData, type Episode } from '../../core/learning/ddpg/episode.js';
import { builtFile } from '../package.js';
import { Progress } from '../progress.js';
import { toPromise } from '../to-promise.js';
import { canGoToThreads, type LoadedMarket } from '../user-rules/market.js';
import type { RulesModule } from '../user-rules/module.js';
import { stopWorkers, supervise, type SupervisedWorker } from './supervised-worker.js';

export interface ActorThreadSetup {
  readonly actorData: ActorData;
  readonly rulesModule?: RulesModule;
}

const TRIES = 3;

/**
 * Puts each monthly actor on a worker thread, which lasts as long as the scope. One that dies or falls silent is
 * started again on the same request. Any other actor plays on this thread.
 */
export const actorStarter = (
  market: LoadedMarket,
  timeoutSeconds: number,
): Effect.Effect<StartActors, never, Progress | Scope.Scope> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const workers: SupervisedWorker<ActorRequest, Episode[]>[] = [];
    yield* Effect.addFinalizer(() => stopWorkers(workers));

    const onThread = (
      month: number,
      actorData: ActorData,
    ): ((request: ActorRequest) => Promise<Episode[]>) => {
      const name = `the actor for ${Info.months('long', { locale: 'en' })[month]}`;
      const worker = supervise<ActorRequest, Episode[]>({
        name,
        file: builtFile('effects/threads/actor-worker.js'),
        setup: { actorData, rulesModule: market.rulesModule } satisfies ActorThreadSetup,
        timeoutMs: 1000 * timeoutSeconds,
        tries: TRIES,
        onRestart: (reason) => notice(`Restarting ${name}: ${reason}`),
      });
      workers.push(worker);
      return (request) => toPromise(worker.ask(request));
    };
    const here =
      (actorData: ActorData) =>
      ({ actor, orders }: ActorRequest): Promise<Episode[]> =>
        Promise.resolve().then(() =>
          orders.map((order) => playEpisode(market.rules, actorData, actor, order)),
        );

    return (assignments) => {
      const actors = assignments.map(({ month, actorData }) =>
        month !== undefined && canGoToThreads(market) ? onThread(month, actorData) : here(actorData),
      );
      if (workers.length > 0) notice(`Playing with ${workers.length} monthly actors on worker threads.`);
      return (requests) => {
        const playing = Promise.all(actors.map((play, index) => play(requests[index])));
        // The learner waits for this only after its updates, or never if it is stopped.
        playing.catch(() => undefined);
        return playing;
      };
    };
  });
