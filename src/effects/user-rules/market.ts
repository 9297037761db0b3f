import type { RuleSet } from '../../core/market/rule-set.js';
import { isBuiltIn } from '../../core/market/rules/rule-sets.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import type { RulesModule } from './module.js';

/** A scenario and the rules to play it by, with where they came from if they are a user's. */
export interface LoadedMarket {
  readonly scenario: Scenario;
  readonly rules: RuleSet;
  /** Present for a user's own rules, which stand in place of the scenario's. A module's is its hash. */
  readonly customRulesId?: string;
  readonly rulesModule?: RulesModule;
}

/**
 * Another thread or process can load a module for itself, or our rules as we wrote them. Rules given as a value, or
 * written over ours, hold functions, which cannot be sent.
 */
export const canGoToThreads = ({ rules, customRulesId, rulesModule }: LoadedMarket): boolean =>
  rulesModule !== undefined || (customRulesId === undefined && isBuiltIn(rules));
