import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../core/validation/errors.js';
import { isTradingModel } from '../onnx/model-file.js';
import { openRunner } from '../onnx/open-runner.js';
import { openTradingRunner } from '../onnx/open-trading-runner.js';
import { gatedLoader } from '../threads/gated-loader.js';
import { rulesOnThread } from '../threads/thread-rules.js';
import type { ThreadData } from '../threads/thread.js';
import type { ReplayAnswer, ReplayThreadSetup } from './replay-threads.js';
import { performTask, type ReplayTask } from './tasks.js';

const { setup, gate } = workerData as ThreadData<ReplayThreadSetup>;
const rules = await rulesOnThread(setup.rules);
const [{ model }, load] = [setup, gatedLoader(gate)];
const runners =
  model &&
  (isTradingModel(model)
    ? { tradingRunner: await openTradingRunner(model, 'cpu', load) }
    : { runner: await openRunner(model, 'cpu', load) });

const answer = (given: ReplayAnswer): void => parentPort?.postMessage(given);

parentPort?.on('message', (task: ReplayTask) => {
  performTask({ rules, ...runners }, task).then(
    (output) => answer({ output }),
    (cause: unknown) => answer({ failure: messageOf(cause), isBadInput: cause instanceof InputError }),
  );
});
