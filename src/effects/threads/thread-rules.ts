import type { RuleSet } from '../../core/market/rule-set.js';
import { ruleSets } from '../../core/market/rules/rule-sets.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import type { LoadedMarket } from '../user-rules/market.js';
import type { RulesModule } from '../user-rules/module.js';

/** Rules as a thread can be sent them: the name of ours, or a user's module. */
export type SentRules = Scenario['rules'] | RulesModule;

export const rulesToSend = ({ rulesModule, scenario }: LoadedMarket): SentRules =>
  rulesModule ?? scenario.rules;

export const rulesOnThread = async (rules: SentRules): Promise<RuleSet> =>
  typeof rules === 'string' ? ruleSets[rules] : (await import('../user-rules/load.js')).importRules(rules);
