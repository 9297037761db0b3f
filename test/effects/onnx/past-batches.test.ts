import { expect, it } from 'vitest';
import { pastOf, typicalDayOf } from '../../../src/core/learning/networks/past.js';
import { pastBatches } from '../../../src/effects/onnx/past-batches.js';
import { syntheticDays } from '../../support/market.js';

const series = syntheticDays(12);
const typicalDay = typicalDayOf(series);

it.each([
  [0, 288],
  [0, 1],
  [200, 275],
  [288, 289],
])('gives each batch of the rows from %i to %i the past that it has alone', (start, end) => {
  const pastFrom = pastBatches(series, typicalDay, start, end, 50);
  for (let first = start; first < end; first += 50)
    expect(pastFrom(first)).toEqual(pastOf(series, typicalDay, first, Math.min(first + 50, end)));
});
