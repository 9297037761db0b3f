import { expect, it } from 'vitest';
import { withLiteralCoupling } from '../../../src/core/simulation/literal-coupling.js';
import { scenarioWith } from '../../support/market.js';

it.each(['hybrid', 'co-located'])('changes no setting of a %s plant', (coupling) => {
  const scenario = structuredClone(scenarioWith({ coupling }));
  expect(withLiteralCoupling(scenario)).toStrictEqual(scenario);
});
