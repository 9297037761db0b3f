import type { RuleSet } from '../../core/market/rule-set.js';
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

/** A thread can load our rules or a module for itself. Rules given as a value hold functions, which cannot be sent. */
export const canGoToThreads = ({ customRulesId, rulesModule }: LoadedMarket): boolean =>
  customRulesId === undefined || rulesModule !== undefined;
