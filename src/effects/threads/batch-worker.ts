import { parentPort, workerData } from 'node:worker_threads';
import { playBatch } from '../onnx/play-batch.js';
import { openSession } from '../onnx/session.js';
import type { BatchRequest, BatchThreadSetup } from './batch-threads.js';
import { gatedLoader } from './gated-loader.js';
import { rulesOnThread } from './thread-rules.js';
import type { ThreadData } from './thread.js';

const { setup, gate } = workerData as ThreadData<BatchThreadSetup>;
const rules = await rulesOnThread(setup.rules);
const session = setup.actor && (await openSession(setup.actor, 'cpu', gatedLoader(gate)));

// A failure is left unhandled, which ends the thread and reaches its parent.
parentPort?.on('message', ({ prepared, batch, stepsPlayed }: BatchRequest) => {
  void playBatch(rules, prepared, batch, session, undefined, stepsPlayed).then((earned) =>
    parentPort?.postMessage(earned),
  );
});
