import * as tf from '@tensorflow/tfjs';
import { ACTION_SIZE } from '../../core/action.js';
import { meanActivationHours } from '../../core/activation.js';
import type { DesignRange } from '../../core/design.js';
import type { Plant } from '../../core/interval.js';
import {
  actionFromSigmoid,
  actionSlopeFromSigmoid,
  actorPass,
  laterLayerNames,
  logitExcess,
  PLANT_FEATURE_SIZE,
  socSlope,
  writePlantFeatures,
  type ActorPass,
} from '../../core/learning/actor.js';
import { sampleDesign } from '../../core/learning/design-search.js';
import type { Learning } from '../../core/learning/learning.js';
import { layerOf, range } from '../../core/learning/ops.js';
import { playWithSlopes, SLOPE_SIZE } from '../../core/learning/sensitivity.js';
import { learningRateAt, type TrainingSettings } from '../../core/learning/training-settings.js';
import { seededRandom, type Random } from '../../core/random.js';
import { outcomeAt } from '../../core/rollout.js';
import { lengthOf, stepHoursOf, stepsIn } from '../../core/series.js';
import { descend, freeingTensors } from './adam.js';
import { pvForecastAt, type Arena } from './design-scoring.js';
import { columnSums, tensorOps, tensorsOf, transposedProduct, valuesOf, type Tensors } from './ops.js';
import { chooseCopy, stackRows, type Market } from './training-data.js';

/** A stretch of one market, played by one plant. It wraps round, so that every row is met equally often. */
export interface Window {
  readonly market: Market;
  readonly plant: Plant;
  readonly startRow: number;
  readonly startSoc: number;
}

const rowOf = ({ market, startRow }: Window, step: number): number =>
  (startRow + step) % lengthOf(market.series);

/** One step of all windows, with what the backward pass needs. */
interface Played {
  readonly plant: tf.Tensor;
  readonly pass: ActorPass<tf.Tensor>;
  readonly logits: Float32Array;
  readonly actionSlopes: Float32Array;
  readonly slopes: { readonly usd: Float64Array; readonly soc: Float64Array };
}

function playForward(
  { rules, scenario, shape }: Arena,
  weights: Tensors,
  windows: readonly Window[],
  marketSums: readonly tf.Tensor[],
  noise: () => number,
): Played[] {
  const activationHours = meanActivationHours(scenario, windows[0].plant.stepHours);
  const socs = windows.map((window) => window.startSoc);
  const action = new Float64Array(ACTION_SIZE);

  return marketSums.map((marketSum, step) => {
    const features = new Float32Array(windows.length * PLANT_FEATURE_SIZE);
    windows.forEach((window, lane) => {
      const pvForecast = pvForecastAt(window.market, rowOf(window, step));
      const offset = lane * PLANT_FEATURE_SIZE;
      writePlantFeatures(
        features,
        offset,
        socs[lane],
        pvForecast,
        window.plant.design,
        shape.referenceDesign,
      );
    });
    const plant = tf.tensor2d(features, [windows.length, PLANT_FEATURE_SIZE]);
    const pass = actorPass(tensorOps, weights, shape.hiddenLayers, marketSum, plant);
    const logits = valuesOf(pass.logits);

    const actionSlopes = new Float32Array(logits.length);
    const size = windows.length * SLOPE_SIZE;
    const slopes = { usd: new Float64Array(size), soc: new Float64Array(size) };
    windows.forEach((window, lane) => {
      for (let part = 0, at = lane * ACTION_SIZE; part < ACTION_SIZE; part++, at++) {
        const sigmoid = 1 / (1 + Math.exp(-logits[at] - noise()));
        action[part] = actionFromSigmoid(sigmoid);
        actionSlopes[at] = actionSlopeFromSigmoid(sigmoid);
      }
      const row = rowOf(window, step);
      const outcome = outcomeAt(window.market.series, row, activationHours);
      const pvForecast = pvForecastAt(window.market, row);
      const offset = lane * SLOPE_SIZE;
      socs[lane] = playWithSlopes(
        rules,
        window.plant,
        socs[lane],
        pvForecast,
        action,
        outcome,
        slopes,
        offset,
      ).socEnd;
    });
    return { plant, pass, logits, actionSlopes, slopes };
  });
}

export interface Objective {
  readonly steps: number;
  readonly noise: () => number;
  readonly logitPenalty: number;
  /** Dollars for each unit of state of charge left at the end of a window. */
  readonly leftoverUsd: (window: Window) => number;
  /** The dollars that count as one unit of the objective. */
  readonly unitUsd: (window: Window) => number;
}

/**
 * The gradient of minus the money earned in the windows. The state of charge is the only state, so going
 * back through time needs one number for each window: what a little more charge would have been worth.
 */
export function pathwiseGradients(
  arena: Arena,
  weights: Tensors,
  windows: readonly Window[],
  objective: Objective,
): Tensors {
  const { steps, logitPenalty } = objective;
  const lanes = windows.length;
  const context = stackRows(
    steps * lanes,
    (index) => windows[index % lanes].market.context,
    (index) => rowOf(windows[index % lanes], Math.floor(index / lanes)),
  );
  const marketSums = tf.split(tensorOps.dense(context, layerOf(weights, 'market')), steps);
  const played = playForward(arena, weights, windows, marketSums, objective.noise);

  const later = laterLayerNames(arena.shape.hiddenLayers);
  const backwards = later.map((name) => tf.transpose(layerOf(weights, name).kernel));
  const plantBackwards = tf.transpose(layerOf(weights, 'plant').kernel);
  const units = windows.map(objective.unitUsd);
  const chargeWorth = windows.map((window, lane) => objective.leftoverUsd(window) / units[lane]);
  // Errors at the input of each activation: errors[0] for the first hidden layer, the last for the logits.
  const errors: tf.Tensor[][] = range(later.length + 1).map(() => []);

  for (let step = steps - 1; step >= 0; step--) {
    const { pass, logits, actionSlopes, slopes } = played[step];
    const worthOf = (lane: number, input: number): number =>
      slopes.usd[lane * SLOPE_SIZE + input] / units[lane] +
      chargeWorth[lane] * slopes.soc[lane * SLOPE_SIZE + input];

    const logitErrors = new Float32Array(logits.length);
    for (let lane = 0, at = 0; lane < lanes; lane++) {
      for (let part = 0; part < ACTION_SIZE; part++, at++) {
        logitErrors[at] = logitPenalty * logitExcess(logits[at]) - worthOf(lane, part) * actionSlopes[at];
      }
    }
    let error: tf.Tensor = tf.tensor2d(logitErrors, [lanes, ACTION_SIZE]);
    errors[later.length][step] = error;
    for (let layer = later.length - 1; layer >= 0; layer--) {
      error = tf.mul(tf.matMul(error, backwards[layer]), tf.step(pass.hidden[layer]));
      errors[layer][step] = error;
    }
    const plantErrors = valuesOf(tf.matMul(error, plantBackwards));
    windows.forEach(({ plant }, lane) => {
      const throughActor = socSlope(
        plantErrors,
        lane * PLANT_FEATURE_SIZE,
        plant.design,
        arena.shape.referenceDesign,
      );
      chargeWorth[lane] = worthOf(lane, ACTION_SIZE) - throughActor;
    });
  }

  const stackedErrors = errors.map((byStep) => tf.concat(byStep));
  const layerGradients = (name: string, input: tf.Tensor, error: tf.Tensor): [string, tf.Tensor][] => [
    [`${name}.kernel`, transposedProduct(input, error)],
    [`${name}.bias`, columnSums(error)],
  ];
  return Object.fromEntries([
    ...layerGradients('market', context, stackedErrors[0]),
    ...layerGradients('plant', tf.concat(played.map(({ plant }) => plant)), stackedErrors[0]),
    ...later.flatMap((name, layer) =>
      layerGradients(name, tf.concat(played.map(({ pass }) => pass.hidden[layer])), stackedErrors[layer + 1]),
    ),
  ]);
}

const MIN_WINDOWS = 24;

function drawWindows(
  arena: Arena,
  designs: DesignRange,
  settings: TrainingSettings,
  random: Random,
): Window[] {
  const { scenario, markets } = arena;
  const stepHours = stepHoursOf(markets.real[0].series);
  const { windows } = settings.pathwise;
  return range(Math.max(Math.min(windows, MIN_WINDOWS), Math.round(windows * stepHours))).map(() => {
    const market = chooseCopy(markets, settings.variation.share, random);
    return {
      market,
      plant: { design: sampleDesign(designs, random), scenario, stepHours },
      startRow: random.index(lengthOf(market.series)),
      startSoc: random.between(scenario.battery.minSoc, scenario.battery.maxSoc),
    };
  });
}

/** Prices that average more than this many times the recent level hold a spike. */
const SPIKY_RATIO = 1.5;

/**
 * The price by which a window's money is measured. By the recent level, a quiet month teaches as much as a dear one.
 * A spike raises it, or the few windows that hold one would drown out the rest.
 */
function unitPriceOf(window: Window, steps: number, spikeDamping: number): number {
  const { series, priceLevel } = window.market;
  const level = priceLevel[rowOf(window, steps - 1)];
  let meanUsd = 0;
  for (let step = 0; step < steps; step++) {
    const row = rowOf(window, step);
    meanUsd += Math.max(Math.abs(series.energy[row]), series.regUp[row], series.reserve[row]) / steps;
  }
  return level * Math.max(1, meanUsd / level / SPIKY_RATIO) ** spikeDamping;
}

/** One gradient step of the actor, on fresh windows with designs drawn from the range. */
export function updateActor(
  learning: Learning,
  arena: Arena,
  designs: DesignRange,
  settings: TrainingSettings,
  seed: number,
): Learning {
  const { pathwise } = settings;
  const { updates } = pathwise;
  const random = seededRandom(seed, 'pathwise windows', learning.updatesDone);
  const windows = drawWindows(arena, designs, settings, random);
  const { series } = arena.markets.real[0];
  const steps = stepsIn(series, pathwise.windowHours);
  const { pvMw, batteryMw } = arena.shape.referenceDesign;
  const plantMw = Math.min(arena.scenario.connection.exportLimitMw, pvMw + batteryMw);
  const noiseSize = pathwise.noise * Math.max(0, 1 - learning.updatesDone / (0.9 * updates));

  const objective: Objective = {
    steps,
    // Uniform noise with this deviation costs a tenth of a normal draw.
    noise: () => noiseSize * Math.sqrt(12) * (random.uniform() - 0.5),
    logitPenalty: pathwise.logitPenalty,
    leftoverUsd: (window) =>
      pathwise.leftoverValue *
      window.market.priceLevel[rowOf(window, steps - 1)] *
      window.plant.design.batteryMwh,
    unitUsd: (window) => unitPriceOf(window, steps, pathwise.spikeDamping) * plantMw * stepHoursOf(series),
  };
  return freeingTensors(() => {
    const gradients = pathwiseGradients(arena, tensorsOf(learning.weights), windows, objective);
    const rate = learningRateAt(pathwise.learningRate, learning.updatesDone, updates);
    return descend(learning, gradients, rate, pathwise.weightDecay, pathwise.gradientLimit);
  });
}
