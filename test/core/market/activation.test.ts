import { describe, expect, it } from 'vitest';
import {
  longestActivationHours,
  meanActivationHours,
  sampleActivationHours,
} from '../../../src/core/market/activation.js';
import { seededRandom } from '../../../src/core/math/random.js';
import { defaultScenario } from '../../../src/core/scenario/scenario.js';

describe.each([1, 0.25, 5 / 60])('activations at a step of %f h', (stepHours) => {
  it('are sampled about their means, and never outlast their limits', () => {
    const random = seededRandom(1, 'test');
    const scenario = {
      ...defaultScenario,
      activation: { ...defaultScenario.activation, contingenciesPerWeek: 84 },
    };
    const draws = Array.from({ length: 100_000 }, () => sampleActivationHours(scenario, stepHours, random));
    for (const service of ['reserve', 'regUp', 'regDown']) {
      const mean = draws.reduce((sum, draw) => sum + draw[service], 0) / draws.length;
      expect(mean / meanActivationHours(scenario, stepHours)[service]).toBeCloseTo(1, 1);
      expect(
        draws.every(
          (draw) =>
            draw[service] >= 0 && draw[service] <= longestActivationHours(scenario, stepHours)[service],
        ),
      ).toBe(true);
    }
  });
});
