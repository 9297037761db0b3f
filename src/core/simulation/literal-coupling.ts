import type { Scenario } from '../scenario/scenario.js';

/**
 * An equal scenario on which the rules run faster. They ask for the coupling six times an interval. Text that was read
 * from a file or sent to a thread is compared letter by letter, and a literal by its address.
 */
export const withLiteralCoupling = (scenario: Scenario): Scenario => ({
  ...scenario,
  coupling: ({ hybrid: 'hybrid', 'co-located': 'co-located' } as const)[scenario.coupling],
});
