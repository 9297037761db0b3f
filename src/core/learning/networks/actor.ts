import { range, repeat } from '../../math/lists.js';
import type { Random } from '../../math/random.js';
import { DESIGN_PARTS, type Design } from '../../plant/design.js';
import type { Ops } from './ops.js';
import { layerOf, newLayer, type Weights } from './weights.js';

/** Stretching the sigmoid lets an action reach exactly 0 and 1. */
const SIGMOID_SCALE = 1.1;
const OVERHANG = (SIGMOID_SCALE - 1) / 2;

const SATURATED_LOGIT = Math.log((1 + OVERHANG) / OVERHANG);

const stretch = <T>(ops: Ops<T>, squashed: T): T => ops.mul(squashed, ops.constant([SIGMOID_SCALE]));

const actionsFrom = <T>(ops: Ops<T>, stretched: T): T =>
  ops.clip(ops.sub(stretched, ops.constant([OVERHANG])), 0, 1);

/**
 * The `slopes` of the actions ignore their clip, so that one resting at 0 or 1 can still be drawn back. `excess` is
 * how far a logit lies past the point where its action reaches 0 or 1. Penalising only that biases no action.
 */
export function squashLogits<T>(ops: Ops<T>, logits: T): Record<'actions' | 'slopes' | 'excess', T> {
  const squashed = ops.sigmoid(logits);
  const stretched = stretch(ops, squashed);
  return {
    actions: actionsFrom(ops, stretched),
    slopes: ops.mul(stretched, ops.sub(ops.constant([1]), squashed)),
    excess: ops.sub(logits, ops.clip(logits, -SATURATED_LOGIT, SATURATED_LOGIT)),
  };
}

/** Charge, stored energy, forecast MW and the three sizes. */
export const PLANT_FEATURE_SIZE = 6;
const CHARGE_GAIN = 6;
const SIZE_GAIN = 2;

/** Writes one case's plant features; `plantFeatures` is the same sum for whole tables. */
export function writePlantFeatures(
  target: Float32Array,
  offset: number,
  soc: number,
  pvForecast: number,
  design: Design,
  reference: Design,
): void {
  const charge = CHARGE_GAIN * (soc - 0.5);
  const pvSize = design.pvMw / reference.pvMw;
  const energySize = design.batteryMwh / reference.batteryMwh;
  target[offset] = charge;
  target[offset + 1] = charge * energySize;
  target[offset + 2] = SIZE_GAIN * pvForecast * pvSize;
  target[offset + 3] = SIZE_GAIN * (pvSize - 1);
  target[offset + 4] = SIZE_GAIN * (design.batteryMw / reference.batteryMw - 1);
  target[offset + 5] = SIZE_GAIN * (energySize - 1);
}

/** How a quantity changes with the state of charge, given how it changes with each plant feature. */
export const socSlope = (
  slopes: ArrayLike<number>,
  offset: number,
  design: Design,
  reference: Design,
): number => CHARGE_GAIN * (slopes[offset] + (slopes[offset + 1] * design.batteryMwh) / reference.batteryMwh);

/** Each feature is a state times a size. Two small products run far faster than slicing and joining columns. */
function plantFeatures<T>(ops: Ops<T>, soc: T, pvForecast: T, design: T, reference: Design): T {
  const [charge, size] = [CHARGE_GAIN, SIZE_GAIN];
  const withoutSoc = ops.dense(pvForecast, {
    kernel: ops.table([[0, 0, size, 0, 0, 0]]),
    bias: ops.constant([-charge / 2, -charge / 2, 0, size, size, size]),
  });
  const states = ops.dense(soc, { kernel: ops.table([[charge, charge, 0, 0, 0, 0]]), bias: withoutSoc });
  const [pv, power, energy] = DESIGN_PARTS.map((part) => 1 / reference[part]);
  const kernel = ops.table([
    [0, 0, pv, pv, 0, 0],
    [0, 0, 0, 0, power, 0],
    [0, energy, 0, 0, 0, energy],
  ]);
  return ops.mul(states, ops.dense(design, { kernel, bias: ops.constant([1, 0, 0, -1, -1, -1]) }));
}

export interface ActorShape {
  readonly hiddenLayers: number;
  /** Sizes are given to the network as multiples of these, none of which is 0. */
  readonly referenceDesign: Design;
}

/** The first hidden layer is the sum of `market` and `plant`; these are the layers after it. */
export const laterLayerNames = (hiddenLayers: number): string[] => [
  ...range(hiddenLayers - 1, 2).map((layer) => `hidden${layer}`),
  'logits',
];

/** Leans towards selling energy and regulation down, while leaving every action free to move. */
export const STARTING_LOGITS: readonly number[] = [1, -1, -1, 1, 1.5, 0, -1];

export const newActor = (
  contextSize: number,
  units: number,
  hiddenLayers: number,
  random: Random,
  featureSize = PLANT_FEATURE_SIZE,
  startingLogits = STARTING_LOGITS,
): Weights => ({
  ...newLayer('market', contextSize, repeat(0, units), 1, random),
  ...newLayer('plant', featureSize, repeat(0, units), 0.25, random),
  ...Object.fromEntries(
    laterLayerNames(hiddenLayers).flatMap((name) =>
      Object.entries(
        name === 'logits'
          ? newLayer(name, units, startingLogits, 0.05, random)
          : newLayer(name, units, repeat(0, units), 2, random),
      ),
    ),
  ),
});

export interface ActorPass<T> {
  /** The output of each hidden layer. */
  readonly hidden: readonly T[];
  readonly logits: T;
}

function laterLayers<T>(
  ops: Ops<T>,
  weights: Readonly<Record<string, T>>,
  hiddenLayers: number,
  firstSum: T,
): ActorPass<T> {
  const hidden: T[] = [];
  let sum = firstSum;
  for (const name of laterLayerNames(hiddenLayers)) {
    hidden.push(ops.relu(sum));
    sum = ops.dense(hidden[hidden.length - 1], layerOf(weights, name));
  }
  return { hidden, logits: sum };
}

/** Everything after the market's part of the first layer, which does not depend on the plant. */
export const actorPass = <T>(
  ops: Ops<T>,
  weights: Readonly<Record<string, T>>,
  hiddenLayers: number,
  market: T,
  plant: T,
): ActorPass<T> =>
  laterLayers(ops, weights, hiddenLayers, ops.add(market, ops.dense(plant, layerOf(weights, 'plant'))));

/** `moreFeatures` are for an actor that knows more of its plant than the charge. */
export function act<T>(
  ops: Ops<T>,
  weights: Readonly<Record<string, T>>,
  shape: ActorShape,
  inputs: { readonly context: T; readonly soc: T; readonly design: T },
  moreFeatures?: T,
): T {
  const { context, soc, design } = inputs;
  const own = plantFeatures(ops, soc, ops.columns(context, 0, 1), design, shape.referenceDesign);
  const plant = moreFeatures === undefined ? own : ops.concat([own, moreFeatures]);
  // With the market's part as its bias, the whole first layer is one fused product for the plants.
  const { kernel, bias } = layerOf(weights, 'plant');
  const market = ops.add(ops.dense(context, layerOf(weights, 'market')), bias);
  const { logits } = laterLayers(
    ops,
    weights,
    shape.hiddenLayers,
    ops.dense(plant, { kernel, bias: market }),
  );
  return actionsFrom(ops, stretch(ops, ops.sigmoid(logits)));
}
