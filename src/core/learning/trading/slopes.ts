import { STRIDE, type StepTable } from './step-table.js';

/** Which slopes of a step are wanted. Its inputs lie side by side from `firstInput`. */
export interface WantedSlopes {
  readonly firstInput: number;
  readonly inputs: number;
  readonly outputs: readonly number[];
  /** How far to move an input, counted from the first, that has this value. */
  readonly nudgeOf: (input: number, value: number) => number;
}

/**
 * Runs a table whose inputs are filled, and writes its slopes from `at`: by plant, then input, then output. They are
 * finite differences of the rules themselves, so any rules can be learned. The table is left with its true outputs.
 */
export type SlopeRunner = (slopes: Float64Array, at: number) => void;

export function slopeRunner(
  { numbers, inputsOf, outputsOf, run }: StepTable,
  plants: number,
  { firstInput, inputs, outputs, nudgeOf }: WantedSlopes,
): SlopeRunner {
  const width = outputs.length;
  const [kept, nudges] = [new Float64Array(plants), new Float64Array(plants * inputs)];
  const firstInputs = new Int32Array(plants).map((_, plant) => inputsOf(plant) + STRIDE * firstInput);
  const places = new Int32Array(plants * width).map(
    (_, at) => outputsOf(Math.floor(at / width)) + STRIDE * outputs[at % width],
  );

  return (slopes, at) => {
    for (let input = 0; input < inputs; input++) {
      for (let plant = 0; plant < plants; plant++) {
        const place = firstInputs[plant] + STRIDE * input;
        const nudge = nudgeOf(input, (kept[plant] = numbers[place]));
        numbers[place] += nudge;
        nudges[plant * inputs + input] = nudge;
      }
      run();
      for (let plant = 0; plant < plants; plant++) {
        numbers[firstInputs[plant] + STRIDE * input] = kept[plant];
        const to = at + (plant * inputs + input) * width;
        for (let output = 0; output < width; output++)
          slopes[to + output] = numbers[places[plant * width + output]];
      }
    }
    run();
    for (let plant = 0; plant < plants; plant++) {
      for (let output = 0; output < width; output++) {
        const value = numbers[places[plant * width + output]];
        for (let input = plant * inputs; input < (plant + 1) * inputs; input++)
          slopes[at + input * width + output] = (slopes[at + input * width + output] - value) / nudges[input];
      }
    }
  };
}
