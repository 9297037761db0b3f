// An actor that is run step by step, with the market's rules in between, and then back through time.
import { range } from '../../math/lists.js';
import { actorPass, laterLayerNames, squashLogits } from '../networks/actor.js';
import { layerOf } from '../networks/weights.js';
import { keptWeights, loadWeights, storeGradients, type KeptWeights } from './kept-weights.js';
import { errorBeforeRelu, layerGradients } from './layers.js';
import type { KeptTable, Kernel, Workspace } from './tensors.js';

/** Each table has a row for each plant and step. The sizes of its inputs and outputs are those of its weights. */
export interface UnrolledActor {
  /** Fill these three, and then call `start`. `context` holds the inputs that no action changes. */
  readonly context: KeptTable;
  /** Exploration, added to the logits. */
  readonly noise: KeptTable;
  /** One number: the cost of logits past the ends of the actions' range. */
  readonly logitPenalty: KeptTable;
  readonly start: Kernel;
  /** From a step's `features` to its `actions`. */
  readonly forward: Kernel;
  readonly features: KeptTable;
  readonly actions: KeptTable;
  /** From what a little more of each of a step's actions is worth, to the loss from a little more of each feature. */
  readonly backward: Kernel;
  readonly actionWorths: KeptTable;
  readonly featureErrors: KeptTable;
  /** A copy of the gradient, once every step has been run both ways. */
  readonly gradient: () => Float32Array;
}

export function unrollActor(
  workspace: Workspace,
  weights: KeptWeights,
  hiddenLayers: number,
  plants: number,
  steps: number,
): UnrolledActor {
  const shapes = Object.fromEntries(weights.layout.map((matrix) => [matrix.name, matrix]));
  const shapeOf = (layer: string): { rows: number; columns: number } => layerOf(shapes, layer).kernel;
  const byStep = (columns: number): KeptTable => workspace.table(plants, columns, steps);
  const later = laterLayerNames(hiddenLayers);
  /** The layers that an error passes back through, first to last. */
  const chain = ['plant', ...later];

  const [context, features, featureErrors] = ['market', 'plant', 'plant'].map((layer) =>
    byStep(shapeOf(layer).rows),
  );
  const marketSums = byStep(shapeOf('market').columns);
  const [noise, logits, actions, slopes, actionWorths] = range(5).map(() =>
    byStep(shapeOf('logits').columns),
  );
  const logitPenalty = workspace.table(1, 1);
  const hidden = later.map((layer) => byStep(shapeOf(layer).rows));
  const errors = chain.map((layer) => byStep(shapeOf(layer).columns));
  const transposed = chain.map((layer) => workspace.table(shapeOf(layer).columns, shapeOf(layer).rows));
  const gradient = keptWeights(workspace, weights.layout);

  // The market's part of the first layer does not depend on the plant, so all steps share one product.
  const start = workspace.kernel((ops) => {
    const tensors = loadWeights(ops, weights);
    ops.store(marketSums, ops.dense(ops.load(context), layerOf(tensors, 'market')));
    chain.forEach((layer, at) => ops.store(transposed[at], ops.transpose(layerOf(tensors, layer).kernel)));
  });

  const forward = workspace.kernel((ops) => {
    const pass = actorPass(
      ops,
      loadWeights(ops, weights),
      hiddenLayers,
      ops.loadStep(marketSums),
      ops.loadStep(features),
    );
    pass.hidden.forEach((output, at) => ops.storeStep(hidden[at], output));
    ops.storeStep(logits, pass.logits);
    const explored = squashLogits(ops, ops.add(pass.logits, ops.loadStep(noise)));
    ops.storeStep(actions, explored.actions);
    ops.storeStep(slopes, explored.slopes);
  });

  const backward = workspace.kernel((ops) => {
    let error = ops.sub(
      ops.mul(ops.load(logitPenalty), squashLogits(ops, ops.loadStep(logits)).excess),
      ops.mul(ops.loadStep(actionWorths), ops.loadStep(slopes)),
    );
    ops.storeStep(errors[later.length], error);
    for (const at of range(later.length).reverse()) {
      error = errorBeforeRelu(ops, error, ops.load(transposed[at + 1]), ops.loadStep(hidden[at]));
      ops.storeStep(errors[at], error);
    }
    ops.storeStep(featureErrors, ops.matMul(error, ops.load(transposed[0])));
  });

  const sumGradient = workspace.kernel((ops) =>
    storeGradients(ops, gradient, [
      ...layerGradients(ops, 'market', ops.load(context), ops.load(errors[0])),
      ...[features, ...hidden].flatMap((input, at) =>
        layerGradients(ops, chain[at], ops.load(input), ops.load(errors[at])),
      ),
    ]),
  );

  return {
    context,
    noise,
    logitPenalty,
    start,
    forward,
    features,
    actions,
    backward,
    actionWorths,
    featureErrors,
    gradient: () => (sumGradient(), gradient.read().slice()),
  };
}
