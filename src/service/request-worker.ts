import { parentPort, workerData } from 'node:worker_threads';
import { gatedLoader } from '../effects/threads/gated-loader.js';
import type { ThreadData } from '../effects/threads/thread.js';
import { answer, type ServiceSettings } from './handlers.js';
import type { ServiceRequest } from './request.js';

const { setup, gate } = workerData as ThreadData<ServiceSettings>;
const load = gatedLoader(gate);

parentPort?.on(
  'message',
  (request: ServiceRequest) =>
    void answer(request, setup, load).then((reply) => parentPort?.postMessage(reply)),
);
