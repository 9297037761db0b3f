// Batched evaluation against bare onnxruntime on the same network and threads, and the cost of one plant-year.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { once } from 'node:events';
import ort from 'onnxruntime-node';

const [PLANTS, STEPS] = [500, 8760];

if (!isMainThread) {
  // The actor alone, with no market, no forecaster and no start-up. `contextRows` is 1 or one for each plant.
  const { actor, contextRows, columns } = workerData;
  const session = await ort.InferenceSession.create(actor, { intraOpNumThreads: 1 });
  const filled = (rows, width) =>
    new ort.Tensor(
      Float32Array.from({ length: rows * width }, (_, at) => (at % 7) / 7),
      [rows, width],
    );
  const [feeds, fetches] = [
    { context: filled(contextRows, columns), soc: filled(PLANTS, 1), design: filled(PLANTS, 3) },
    { action: filled(PLANTS, 7) },
  ];
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  for (let step = 0; step < STEPS; step++) await session.run(feeds, fetches);
  parentPort.postMessage('done');
} else {
  const { evaluate, loadData, loadPolicy, sweep } = await import('../dist/library/index.js');
  const { command, rounded, scratchPath, secondsOf } = await import('./support/measure.js');
  const threads = availableParallelism();
  const file = scratchPath('synthetic.csv');
  command('data', 'sample', '--out', file);
  const [data, policy] = [await loadData(file), await loadPolicy('caiso')];
  const whole = await ort.InferenceSession.create(
    readFileSync(new URL('../models/caiso.onnx', import.meta.url)),
  );
  const columns = whole.outputMetadata.find(({ name }) => name === 'context').shape[1];

  async function bareRate(contextRows) {
    const workers = Array.from(
      { length: threads },
      () =>
        new Worker(new URL(import.meta.url), {
          workerData: { actor: policy.model.actor, contextRows, columns },
        }),
    );
    const allSpoke = () => Promise.all(workers.map((worker) => once(worker, 'message')));
    await allSpoke();
    const seconds = await secondsOf(
      () => (workers.forEach((worker) => worker.postMessage('go')), allSpoke()),
    );
    return (threads * PLANTS * STEPS) / seconds;
  }
  const median = async (work) => [await work(), await work(), await work()].sort((a, b) => a - b)[1];

  const sweeping = (designs) => secondsOf(() => sweep({ policy, data, designs }));
  const thousand = await median(() => sweeping('6:24:2/3:12:1/6:60:6'));
  const rate = (1000 * STEPS) / thousand;
  const [bare, bareShared] = [await median(() => bareRate(PLANTS)), await median(() => bareRate(1))];
  const tenThousand = command(
    'evaluate',
    '--policy',
    'caiso',
    '--data',
    file,
    '--sweep',
    '5.2:25:0.2/3:12:1/6:60:6',
  );
  console.table({
    'million plant-hours a second, start-up and forecaster included': rounded(rate / 1e6, 2),
    'bare onnxruntime, million rows a second': rounded(bare / 1e6, 2),
    '  our share of that': rounded(rate / bare, 2),
    'bare, with one row of context shared as we share it': rounded(bareShared / 1e6, 2),
    '  our share of that rate': rounded(rate / bareShared, 2),
    '10,000 designs as a command, over 1,000 in-process': rounded(tenThousand.seconds / thousand),
    '  its million plant-hours a second': rounded((10_000 * STEPS) / tenThousand.seconds / 1e6, 2),
    '  its peak MB': tenThousand.peakMb,
    'one plant-year in-process, s': rounded(
      await median(() => secondsOf(() => evaluate({ policy, data }))),
      2,
    ),
    'one plant-year as a command, s': rounded(
      await median(() => command('evaluate', '--policy', 'caiso', '--data', file).seconds),
      2,
    ),
    '--help, s': rounded(await median(() => command('--help').seconds), 2),
  });
}
