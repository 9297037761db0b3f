import { parentPort, workerData } from 'node:worker_threads';
import { openTradingRunner } from '../onnx/open-trading-runner.js';
import { playInEitherMarket } from '../onnx/play-either.js';
import { openSession } from '../onnx/session.js';
import type { BatchRequest, BatchThreadSetup } from './batch-threads.js';
import { gatedLoader } from './gated-loader.js';
import { rulesOnThread } from './thread-rules.js';
import type { ThreadData } from './thread.js';

const { setup, gate } = workerData as ThreadData<BatchThreadSetup>;
const rules = await rulesOnThread(setup.rules);
const load = gatedLoader(gate);
const actor = setup.actor && (await openSession(setup.actor, 'cpu', load));
const tradingRunner = setup.tradingModel && (await openTradingRunner(setup.tradingModel, 'cpu', load));

// A failure is left unhandled, which ends the thread and reaches its parent.
parentPort?.on('message', ({ prepared, batch, stepsPlayed }: BatchRequest) => {
  void playInEitherMarket({ rules, actor, tradingRunner }, prepared, batch, { stepsPlayed }).then((earned) =>
    parentPort?.postMessage(earned),
  );
});
