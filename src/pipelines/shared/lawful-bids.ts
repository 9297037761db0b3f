import * as Effect from 'effect/Effect';
import { describeBreach, type Breach } from '../../core/market/laws.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import { physical } from '../../core/market/rules/rule-sets.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { badInput, runFailure } from '../../effects/failures.js';

/** Withholds what a plant would send to the market. A breach under our own rules is our fault, and not the input's. */
export function requireNoBreach(
  rules: RuleSet,
  what: string,
  breaches: readonly Breach[],
): Effect.Effect<void, SunstackError> {
  const breach = breaches.at(0);
  if (breach === undefined) return Effect.void;
  const message = `no ${what} is given: the rules "${rules.name}" broke the ${breach.law} law, which ${describeBreach(breach)}`;
  return rules === physical ? runFailure(message) : badInput(message);
}
