import { typicalDayOf } from '../../src/core/learning/networks/past.js';
import { newOperator, newPlanner } from '../../src/core/learning/trading/networks.js';
import { seededRandom } from '../../src/core/math/random.js';
import { presets } from '../../src/core/scenario/presets.js';
import { trainingPeriodOf } from '../../src/core/seen-hours/training-period.js';
import { writeModel } from '../../src/effects/onnx/model-file.js';
import { syntheticDays } from './market.js';
import { shakerOf } from './shaken.js';

const design = { pvMw: 15, batteryMw: 10, batteryMwh: 20 };

/** Untrained two-settlement networks, shaken so that every input moves their actions. */
export function randomTradingNetworks(units = 16) {
  const random = seededRandom(5, 'test');
  const shaken = shakerOf(random);
  return {
    planner: shaken(newPlanner(units, 2, random)),
    operator: shaken(newOperator(units, 2, random)),
    shape: { hiddenLayers: 2, referenceDesign: design, commitmentUnitMw: 5 },
  };
}

/** The bytes of a model file that holds them. */
export const randomTradingModel = (scenario = presets['two-settlement']) =>
  writeModel(randomTradingNetworks(), {
    learner: 'pathwise',
    seed: 5,
    scenario,
    design,
    designRange: { min: design, max: design },
    trainedOn: [
      trainingPeriodOf({
        name: 'none',
        sha256: '',
        synthetic: true,
        series: syntheticDays(2, { year: 2020, seed: 9 }),
      }),
    ],
    typicalDay: typicalDayOf(syntheticDays(2)),
  });
