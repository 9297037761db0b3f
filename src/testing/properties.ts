import fc from 'fast-check';
import type { Interval } from '../core/market/interval.js';
import {
  breachesOf,
  describeBreach,
  LAW_NAMES,
  TWO_SETTLEMENT_LAW_NAMES,
  type Breach,
  type LawName,
} from '../core/market/laws.js';
import type { RuleSet } from '../core/market/rule-set.js';
import type { Counterexample } from '../core/results/verification.js';
import { isTwoSettlement } from '../core/scenario/scenario.js';
import { playInterval } from '../core/simulation/step.js';
import { InputError } from '../core/validation/errors.js';
import { arbitraryCase, type CaseLimits, type MarketCase } from './arbitraries.js';

const judge = (
  rules: RuleSet,
  { plant, decision, outcome }: MarketCase,
): { interval: Interval; breaches: Breach[] } => {
  const interval = playInterval(rules, plant, decision, outcome);
  return { interval, breaches: breachesOf(plant, interval) };
};

/** One law of the hour-ahead market as a fast-check property, for `fc.assert`. A failure says which quantities break it. */
export function lawProperty(
  rules: RuleSet,
  law: LawName,
  limits?: CaseLimits,
): fc.IPropertyWithHooks<[MarketCase]> {
  const isTradingLaw = TWO_SETTLEMENT_LAW_NAMES.indexOf(law) >= LAW_NAMES.length;
  if (isTradingLaw || (limits?.scenario && isTwoSettlement(limits.scenario)))
    throw new InputError(
      'lawProperty is for the hour-ahead market: use tradingLawProperty for two-settlement',
    );
  return fc.property(arbitraryCase(limits), (each) => {
    const breach = judge(rules, each).breaches.find((found) => found.law === law);
    if (breach !== undefined) throw new Error(`The ${law} law ${describeBreach(breach)}`);
  });
}

export const impureRules = ({ name }: RuleSet): Error =>
  new Error(`the rules ${name} gave two answers to one case; they must be pure`);

/**
 * Tries all of `laws` on one run of cases, which costs far less than a run for each. Every law that breaks
 * is given a shrunk counterexample, and the run starts again for the rest.
 */
export function findCounterexamples(
  rules: RuleSet,
  laws: readonly LawName[],
  limits: CaseLimits,
  seed: number,
  numRuns: number,
): Map<LawName, Counterexample> {
  const cases = arbitraryCase(limits);
  const failureAmong = (some: readonly LawName[], endOnFailure: boolean): MarketCase | undefined => {
    const holds = fc.property(
      cases,
      (each) => !judge(rules, each).breaches.some(({ law }) => some.includes(law)),
    );
    return fc.check(holds, { seed, numRuns, endOnFailure, unbiased: true }).counterexample?.[0];
  };

  const found = new Map<LawName, Counterexample>();
  for (;;) {
    const open = laws.filter((law) => !found.has(law));
    const failure = open.length > 0 ? failureAmong(open, true) : undefined;
    if (failure === undefined) return found;
    // A stage that throws fails the property too, and throws again here.
    const broken = judge(rules, failure).breaches.find(({ law }) => open.includes(law));
    if (broken === undefined) throw impureRules(rules);
    const shrunk = failureAmong([broken.law], false) ?? failure;
    const { interval, breaches } = judge(rules, shrunk);
    found.set(broken.law, {
      plant: shrunk.plant,
      ...interval,
      breaches: breaches.filter(({ law }) => law === broken.law),
    });
  }
}
