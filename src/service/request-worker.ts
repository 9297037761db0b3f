import { parentPort, workerData } from 'node:worker_threads';
import { gatedLoader } from '../effects/gated-loader.js';
import type { ThreadData } from '../effects/thread.js';
import { answer, type Task, type Workshop } from './handlers.js';

const { brief, gate } = workerData as ThreadData<Workshop>;
const load = gatedLoader(gate);

parentPort?.on(
  'message',
  (task: Task) => void answer(task, brief, load).then((reply) => parentPort?.postMessage(reply)),
);
