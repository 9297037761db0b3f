// The yardstick for sweeps: onnxruntime running the actor alone, with no market, no forecaster and no start-up.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import ort from 'onnxruntime-node';

/** Rows a second over all `threads`, each of which runs `steps` times on `plants` rows and `contextRows` of context. */
export async function bareRate({ threads, ...setup }) {
  const workers = Array.from(
    { length: threads },
    () => new Worker(new URL(import.meta.url), { workerData: setup }),
  );
  const allSpoke = () => Promise.all(workers.map((worker) => once(worker, 'message')));
  await allSpoke();
  const startMs = performance.now();
  workers.forEach((worker) => worker.postMessage('go'));
  await allSpoke();
  return (threads * setup.plants * setup.steps) / ((performance.now() - startMs) / 1000);
}

if (!isMainThread) {
  const { actor, plants, steps, contextRows } = workerData;
  // The first session fixes the level for the process, and a later try of CUDA would print its failure.
  ort.env.logLevel = 'fatal';
  const session = await ort.InferenceSession.create(actor, { intraOpNumThreads: 1 });
  const columns = session.inputMetadata.find(({ name }) => name === 'context').shape[1];
  const filled = (rows, width) =>
    new ort.Tensor(
      Float32Array.from({ length: rows * width }, (_, at) => (at % 7) / 7),
      [rows, width],
    );
  const feeds = { context: filled(contextRows, columns), soc: filled(plants, 1), design: filled(plants, 3) };
  const fetches = { action: filled(plants, 7) };
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  for (let step = 0; step < steps; step++) await session.run(feeds, fetches);
  parentPort.postMessage('done');
}
