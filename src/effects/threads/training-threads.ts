import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { AskParts, Compute, ParallelWork, WorkPart } from '../../core/learning/training/parallel.js';
import { range } from '../../core/math/lists.js';
import { builtFile } from '../package.js';
import {
  announce,
  newBoard,
  openRound,
  SLOT,
  takePart,
  waitForChange,
  type PartAnswer,
  type TrainingMessage,
  type TrainingThreadSetup,
} from './part-board.js';
import type { SentRules } from './thread-rules.js';
import { startThread } from './thread.js';

export interface TrainingThreads {
  /** Gives this thread's `Compute` the others' help. It computes the same with or without. */
  readonly helping: (alone: Compute) => Compute;
  /** How many have started and not ended. */
  readonly ready: () => number;
  /** How many parts they have done. */
  readonly partsDone: () => number;
}

/** A part that is this late, in ms and in multiples of this thread's own work, is done again here. */
const [PATIENCE_MS, PATIENCE_RATIO] = [20, 3];

/** Starts `workers` threads beside this one, on fused kernels. They last as long as the scope. */
export const startTrainingThreads = (
  workers: number,
  rules: SentRules,
): Effect.Effect<TrainingThreads, never, Scope.Scope> =>
  Effect.gen(function* () {
    const board = newBoard(workers);
    const ports = yield* Effect.forEach(range(workers), (index) =>
      Effect.acquireRelease(
        Effect.sync(() => {
          const { port1, port2 } = new MessageChannel();
          const setup: TrainingThreadSetup = { board, port: port2, index, rules };
          const thread = startThread(builtFile('effects/threads/training-worker.js'), setup, [port2]);
          const leave = (): void => void Atomics.store(board, SLOT.ready + index, 0);
          thread.worker.on('error', leave).on('exit', leave);
          return { port: port1, thread };
        }),
        ({ port, thread }) => Effect.promise(() => (port.close(), thread.end())),
      ).pipe(Effect.map(({ port }) => port)),
    );
    const readyPorts = (): MessagePort[] =>
      ports.filter((_, index) => Atomics.load(board, SLOT.ready + index) === 1);
    let [works, rounds, partsDone] = [0, 0, 0];

    function post(message: TrainingMessage, to: readonly MessagePort[]): void {
      for (const port of to) port.postMessage(message);
      announce(board, SLOT.posted);
    }

    function receive<Answer>(round: number, answers: Map<number, Answer>): void {
      for (const port of ports) {
        for (let received; (received = receiveMessageOnPort(port)) !== undefined;) {
          const { part, answer, round: answered } = received.message as PartAnswer;
          if (answered !== round) continue;
          answers.set(part, answer as Answer);
          partsDone++;
        }
      }
    }

    function share<Answer>(
      opened: number,
      request: unknown,
      parts: readonly WorkPart[],
      take: () => (part: WorkPart) => Answer,
    ): Answer[] {
      const [round, startMs] = [++rounds, performance.now()];
      openRound(board, round);
      post({ opened, round, request, parts }, readyPorts().slice(0, parts.length - 1));

      const answerFor = take();
      const answers = new Map<number, Answer>();
      for (let part; (part = takePart(board, round, parts.length)) !== undefined;)
        answers.set(part, answerFor(parts[part]));

      const patienceMs = PATIENCE_MS + PATIENCE_RATIO * (performance.now() - startMs);
      for (let isWaiting = true; isWaiting;) {
        const seen = Atomics.load(board, SLOT.answered);
        receive(round, answers);
        isWaiting = answers.size < parts.length && waitForChange(board, SLOT.answered, seen, patienceMs);
      }
      return parts.map((part, index) =>
        answers.has(index) ? (answers.get(index) as Answer) : answerFor(part),
      );
    }

    return {
      helping: (alone) => ({
        ...alone,
        open: <Setup, Asked, Answer>(
          work: ParallelWork<Setup, Asked, Answer>,
          setup: Setup,
        ): AskParts<Asked, Answer> => {
          const opened = works++;
          post({ opened, name: work.name, setup }, ports);
          const take = work.open(alone, setup);
          return (request, parts) => share(opened, request, parts, () => take(request));
        },
      }),
      ready: () => readyPorts().length,
      partsDone: () => partsDone,
    };
  });
