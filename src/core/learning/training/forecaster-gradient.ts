// The gradient of the forecaster's absolute error, whose optimum (the median) is not dragged about by spikes.
import { range } from '../../math/lists.js';
import { seededRandom } from '../../math/random.js';
import { CHANNELS, lengthOf, PRICE_CHANNELS } from '../../series/series.js';
import { encode, scaleObservations, SEQUENCE_STEPS, type Encoded } from '../networks/encoder.js';
import { CORRECTION_SIZES, predict } from '../networks/forecaster.js';
import { HISTORY_SIZE, LATEST_SIZE, pastWriter, type PastSource, type PastWriter } from '../networks/past.js';
import { layerOf } from '../networks/weights.js';
import { keptWeights, loadWeights, storeGradients, type WeightLayout } from './kept-weights.js';
import { columnSums, errorBeforeRelu, layerGradients, lstmGradients, lstmSteps, oneMinus } from './layers.js';
import { onceForEachSize, type ParallelWork } from './parallel.js';
import type { Tensor, TensorOps, Tensors } from './tensors.js';
import { chooseCopy, type TrainingCopies } from './training-series.js';

/** PV counts most: its errors are penalised directly, while a price forecast only advises the actor. */
const ERROR_WEIGHTS = [6, ...PRICE_CHANNELS.map(() => 1)];

/** `losses` holds a sum for each channel. Some rows give their share of the mean over a whole `batch`. */
function lossAndGradients(
  ops: TensorOps,
  weights: Tensors,
  past: Encoded<Tensor>,
  target: Tensor,
  batch: number,
): { losses: Tensor; gradients: [string, Tensor][] } {
  const kernelOf = (name: string): Tensor => layerOf(weights, name).kernel;
  const taken = lstmSteps(ops, past.sequence, SEQUENCE_STEPS, layerOf(weights, 'lstm'));
  const { scaled, hidden, headInput, head } = predict(
    { ...ops, lstm: () => taken[SEQUENCE_STEPS - 1] },
    weights,
    past,
  );

  const error = ops.sub(scaled, target);
  // A forecast below zero becomes zero, so on a dark interval it is no error.
  const dark = ops.mul(oneMinus(ops, ops.step(target)), ops.constant([1, ...PRICE_CHANNELS.map(() => 0)]));
  const slope = ops.mul(
    ops.sub(ops.step(error), ops.mul(ops.step(ops.sub(target, scaled)), oneMinus(ops, dark))),
    ops.constant(ERROR_WEIGHTS.map((weight) => weight / (batch * CHANNELS.length))),
  );

  const correctionError = ops.mul(slope, ops.constant(CORRECTION_SIZES));
  const headError = errorBeforeRelu(ops, correctionError, ops.transpose(kernelOf('correction')), head);
  const hiddenError = ops.matMul(headError, ops.transpose(ops.rows(kernelOf('head'), 0, hidden.shape[1])));
  return {
    losses: columnSums(ops, ops.mul(slope, error)),
    gradients: [
      ...layerGradients(ops, 'correction', head, correctionError),
      ...layerGradients(ops, 'head', headInput, headError),
      ...lstmGradients(ops, 'lstm', kernelOf('lstm'), taken, hiddenError),
    ],
  };
}

interface ForecasterSetup {
  readonly layout: WeightLayout;
  readonly copies: TrainingCopies<PastSource>;
  readonly batch: number;
  readonly variedShare: number;
  readonly seed: number;
}

/** Its cases are the rows of the batch that belongs to `update`. */
export const forecasterGradient: ParallelWork<
  ForecasterSetup,
  { weights: Float32Array; update: number },
  { gradient: Float32Array; loss: number }
> = {
  name: 'forecaster gradient',
  open: ({ workspace }, { layout, copies, batch, variedShare, seed }) => {
    const [weights, gradient] = [keptWeights(workspace, layout), keptWeights(workspace, layout)];
    const losses = workspace.table(1, CHANNELS.length);
    const writers = new Map([...copies.real, ...copies.varied].map((source) => [source, pastWriter(source)]));

    const batchOf = onceForEachSize((rows: number) => {
      const [history, latest, actual] = [HISTORY_SIZE, LATEST_SIZE, CHANNELS.length].map((columns) =>
        workspace.table(rows, columns),
      );
      const run = workspace.kernel((ops) => {
        const past = encode(ops, ops.load(history), ops.load(latest));
        const target = scaleObservations(ops, ops.load(actual), 1, past.priceLevel);
        const found = lossAndGradients(ops, loadWeights(ops, weights), past, target, batch);
        ops.store(losses, found.losses);
        storeGradients(ops, gradient, found.gradients);
      });
      return { history, latest, actual, run };
    });

    return (request) => {
      weights.write().set(request.weights);
      const random = seededRandom(seed, 'forecaster batch', request.update);
      const sources = range(batch).map(() => chooseCopy(copies, variedShare, random));
      const rows = sources.map(({ series }) => random.index(lengthOf(series)));

      return ({ start, count }) => {
        const { run, ...tables } = batchOf(count);
        const [history, latest, actual] = [
          tables.history.write(),
          tables.latest.write(),
          tables.actual.write(),
        ];
        for (let index = 0; index < count; index++) {
          const [source, row] = [sources[start + index], rows[start + index]];
          (writers.get(source) as PastWriter)(row, history, latest, index);
          for (let channel = 0; channel < CHANNELS.length; channel++)
            actual[index * CHANNELS.length + channel] = source.values[row * CHANNELS.length + channel];
        }
        run();
        return { gradient: gradient.read().slice(), loss: losses.read().reduce((sum, loss) => sum + loss) };
      };
    };
  },
};
