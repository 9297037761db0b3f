import type { Weights } from '../networks/weights.js';
import { keptCopyOf, keptWeights, weightsFrom, type KeptWeights } from './kept-weights.js';
import { times } from './layers.js';
import type { KeptTable, Tensor, Workspace } from './tensors.js';

/** A network in training, as plain values that a checkpoint can hold exactly. */
export interface TrainingNetwork {
  readonly weights: Weights;
  readonly updatesDone: number;
  /** Adam's running means of the gradient and of its square, for all weights end to end. */
  readonly gradientMean: Float32Array;
  readonly gradientSquare: Float32Array;
}

export function startTraining(weights: Weights): TrainingNetwork {
  const size = Object.values(weights).reduce((sum, { values }) => sum + values.length, 0);
  return {
    weights,
    updatesDone: 0,
    gradientMean: new Float32Array(size),
    gradientSquare: new Float32Array(size),
  };
}

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;
/** A dead unit's running means decay for ever. Sums near the end of float32's range are many times slower. */
const NEGLIGIBLE = 1e-30;

/** The recent length of the gradient is not known before this many steps. */
const STEPS_BEFORE_LIMIT = 10;

/** The share of a gradient to keep, so that it is at most `limit` times as long as the recent ones. */
function shareWithinLimit(
  gradient: Float32Array,
  gradientSquare: Float32Array,
  updatesDone: number,
  limit: number,
): number {
  let [square, runningSquare] = [0, 0];
  for (let at = 0; at < gradient.length; at++) {
    square += gradient[at] * gradient[at];
    runningSquare += gradientSquare[at];
  }
  const share = limit * Math.sqrt(runningSquare / (1 - SQUARE_DECAY ** updatesDone) / square);
  return share > 0 && share < 1 ? share : 1;
}

/** A network that is trained in place, in a workspace. */
export interface Optimiser {
  readonly weights: KeptWeights;
  /** To be filled before each step. */
  readonly gradient: KeptWeights;
  /**
   * One step of Adam with decoupled weight decay, down the gradient. A `gradientLimit` keeps one odd batch from
   * undoing many others.
   */
  readonly step: (rate: number, weightDecay?: number, gradientLimit?: number) => void;
  readonly updatesDone: () => number;
  /** A copy, which later steps leave alone. */
  readonly network: () => TrainingNetwork;
}

export function openAdam(workspace: Workspace, start: TrainingNetwork): Optimiser {
  const weights = keptCopyOf(workspace, start.weights);
  const [gradient, mean, square] = [0, 1, 2].map(() => keptWeights(workspace, weights.layout));
  mean.write().set(start.gradientMean);
  square.write().set(start.gradientSquare);
  const factors = workspace.table(1, 3);
  let { updatesDone } = start;

  const takeStep = workspace.kernel((ops) => {
    const [share, stepSize, kept] = [0, 1, 2].map((at) => ops.loadRun(factors, at, 1, 1));
    const blend = (running: KeptTable, fresh: Tensor, decay: number): Tensor => {
      const next = ops.add(times(ops, ops.load(running), decay), times(ops, fresh, 1 - decay));
      ops.store(running, ops.mul(next, ops.step(ops.sub(ops.abs(next), ops.constant([NEGLIGIBLE])))));
      return next;
    };
    const limited = ops.mul(ops.load(gradient), share);
    const direction = ops.div(
      blend(mean, limited, MEAN_DECAY),
      ops.add(ops.sqrt(blend(square, ops.mul(limited, limited), SQUARE_DECAY)), ops.constant([1e-9])),
    );
    ops.store(weights, ops.sub(ops.mul(ops.load(weights), kept), ops.mul(direction, stepSize)));
  });

  return {
    weights,
    gradient,
    step: (rate, weightDecay = 0, gradientLimit = 0) => {
      const isLimited = gradientLimit > 0 && updatesDone > STEPS_BEFORE_LIMIT;
      const share = isLimited
        ? shareWithinLimit(gradient.read(), square.read(), updatesDone, gradientLimit)
        : 1;
      updatesDone++;
      const stepSize = (rate * Math.sqrt(1 - SQUARE_DECAY ** updatesDone)) / (1 - MEAN_DECAY ** updatesDone);
      factors.write().set([share, stepSize, 1 - rate * weightDecay]);
      takeStep();
    },
    updatesDone: () => updatesDone,
    network: () => ({
      weights: weightsFrom(weights.layout, weights.read().slice()),
      updatesDone,
      gradientMean: mean.read().slice(),
      gradientSquare: square.read().slice(),
    }),
  };
}

/** A short warm-up, then a cosine from the peak down to nearly nothing. */
export function learningRateAt(peak: number, update: number, updates: number): number {
  const warmUp = Math.min(1, (update + 1) / (0.02 * updates));
  return peak * warmUp * (0.01 + 0.99 * Math.cos((Math.PI * update) / (2 * updates)) ** 2);
}
