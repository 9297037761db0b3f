import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { Info } from 'luxon';
import type { StartActors } from '../../core/learning/ddpg/actors.js';
import {
  episodePlayer,
  type ActorData,
  type ActorRequest,
  type Episode,
} from '../../core/learning/ddpg/episode.js';
import { openBareWorkspace } from '../kernels/fused-workspace.js';
import { builtFile } from '../package.js';
import { Progress } from '../progress.js';
import { toPromise } from '../to-promise.js';
import { canGoToThreads, type LoadedMarket } from '../user-rules/market.js';
import { stopWorkers, supervise, type SupervisedWorker, type WorkerSettings } from './supervised-worker.js';
import { rulesToSend, type SentRules } from './thread-rules.js';

export interface ActorThreadSetup {
  readonly actorData: ActorData;
  readonly rules: SentRules;
}

type PlayingActor = (request: ActorRequest) => Promise<Episode[]>;

const TRIES = 3;
/** The longest that a timer can be set for. */
const NO_TIMEOUT_MS = 2 ** 31 - 1;

/**
 * Puts each actor on a worker thread, which lasts as long as the scope, and lets `threads` of them play at once.
 * With one thread, or rules that cannot be sent to another, they all play on this one.
 */
export const actorStarter = (
  market: LoadedMarket,
  timeoutSeconds: number,
  threads: number,
): Effect.Effect<StartActors, never, Progress | Scope.Scope> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const workers: SupervisedWorker<ActorRequest, Episode[]>[] = [];
    yield* Effect.addFinalizer(() => stopWorkers(workers));
    const turns = yield* Effect.makeSemaphore(threads);

    const here = (actorData: ActorData): PlayingActor => {
      let play: ReturnType<typeof episodePlayer> | undefined;
      return (request) =>
        Promise.resolve().then(() =>
          (play ??= episodePlayer({ workspace: openBareWorkspace(), rules: market.rules }, actorData))(
            request,
          ),
        );
    };
    const onThread = (
      actorData: ActorData,
      settings: Omit<WorkerSettings, 'file' | 'setup'>,
    ): PlayingActor => {
      const worker = supervise<ActorRequest, Episode[]>({
        ...settings,
        file: builtFile('effects/threads/actor-worker.js'),
        setup: { actorData, rules: rulesToSend(market) } satisfies ActorThreadSetup,
      });
      workers.push(worker);
      return (request) => toPromise(turns.withPermits(1)(worker.ask(request)));
    };

    /** One that dies or falls silent is started again on the same request. */
    const monthly = (month: number, actorData: ActorData): PlayingActor => {
      const name = `the actor for ${Info.months('long', { locale: 'en' })[month]}`;
      const onRestart = (reason: string): void => notice(`Restarting ${name}: ${reason}`);
      return onThread(actorData, { name, timeoutMs: 1000 * timeoutSeconds, tries: TRIES, onRestart });
    };
    /** Its thread is only for speed. If that fails it carries on here, where an error can be reported as it is. */
    const single = (actorData: ActorData): PlayingActor => {
      let play = onThread(actorData, { name: 'the actor', timeoutMs: NO_TIMEOUT_MS, tries: 1 });
      return (request) => play(request).catch(() => (play = here(actorData))(request));
    };

    return (assignments) => {
      const usesThreads = threads > 1 && canGoToThreads(market);
      const actors = assignments.map(({ month, actorData }) =>
        !usesThreads ? here(actorData) : month === undefined ? single(actorData) : monthly(month, actorData),
      );
      if (usesThreads && assignments[0].month !== undefined)
        notice(`Playing with ${workers.length} monthly actors on worker threads.`);
      return (requests) => {
        const playing = Promise.all(actors.map((play, index) => play(requests[index])));
        // The learner waits for this only after its updates, or never if it is stopped.
        playing.catch(() => undefined);
        return playing;
      };
    };
  });
