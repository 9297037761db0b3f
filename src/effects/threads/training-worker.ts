// A thread that answers parts of training's requests. If anything goes wrong it just ends: the first thread then
// does the part itself, and meets the same error where it can be reported.
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { PARALLEL_WORK } from '../../core/learning/parallel-work.js';
import type { ParallelWork } from '../../core/learning/training/parallel.js';
import { useWasm } from '../tensorflow/back-end.js';
import {
  announce,
  SLOT,
  takePart,
  waitForChange,
  type PartAnswer,
  type TrainingMessage,
  type TrainingThreadSetup,
} from './part-board.js';
import { rulesOnThread } from './thread-rules.js';
import { threadToolsOf } from './thread-tools.js';
import type { ThreadData } from './thread.js';

type AnyWork = ParallelWork<unknown, unknown, unknown>;

const { board, port, index, ...setup } = (workerData as ThreadData<TrainingThreadSetup>).setup;
const [{ kernels }, rules] = await Promise.all([useWasm('fused'), rulesOnThread(setup.rules)]);
const tools = threadToolsOf(kernels.openWorkspace(), rules);
const opened: ReturnType<AnyWork['open']>[] = [];

function handle(message: TrainingMessage): void {
  if ('name' in message) {
    opened[message.opened] = (PARALLEL_WORK.find(({ name }) => name === message.name) as AnyWork).open(
      tools,
      message.setup,
    );
    return;
  }
  const { round, request, parts } = message;
  let answerFor: ReturnType<(typeof opened)[number]> | undefined;
  for (let part; (part = takePart(board, round, parts.length)) !== undefined;) {
    answerFor ??= opened[message.opened](request);
    port.postMessage({ round, part, answer: answerFor(parts[part]) } satisfies PartAnswer);
    announce(board, SLOT.answered);
  }
}

Atomics.store(board, SLOT.ready + index, 1);
for (;;) {
  const seen = Atomics.load(board, SLOT.posted);
  const received = receiveMessageOnPort(port);
  if (received === undefined) waitForChange(board, SLOT.posted, seen);
  else handle(received.message as TrainingMessage);
}
