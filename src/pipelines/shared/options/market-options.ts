import * as Effect from 'effect/Effect';
import type { RuleSet } from '../../../core/market/rule-set.js';
import { physical, ruleSets } from '../../../core/market/rules/rule-sets.js';
import type { ScenarioDocument } from '../../../core/scenario/document.js';
import {
  deriveScenario,
  isTwoSettlement,
  type Scenario,
  type ScenarioOverrides,
} from '../../../core/scenario/scenario.js';
import { checkRuleSet, checkTradingStages } from '../../../core/simulation/check-rule-set.js';
import type { InputError, SunstackError } from '../../../core/validation/errors.js';
import { parseAssignment } from '../../../core/validation/settings.js';
import { attempt } from '../../../effects/attempt.js';
import { badInput, validated } from '../../../effects/failures.js';
import type { Files } from '../../../effects/files/files.js';
import { loadScenario } from '../../../effects/files/scenario-file.js';
import { loadRules } from '../../../effects/user-rules/load.js';
import type { LoadedMarket } from '../../../effects/user-rules/market.js';
import { findRulesModule } from '../../../effects/user-rules/module.js';

export interface ScenarioOptions {
  /** A preset's name, the path of a JSON or YAML file, a whole scenario, or what such a file would hold. */
  readonly scenario?: string | ScenarioDocument;
  /** Laid over the scenario in order, each as `market.pvReliability=0.6` or as an object. */
  readonly set?: readonly (string | ScenarioOverrides)[];
  /** `physical`, `published`, the path of a module, or a rule set. */
  readonly rules?: string | RuleSet;
  readonly coupling?: Scenario['coupling'];
}

/** Layers of settings, each given as `name=value` or as an object. */
export const overridesFrom = (
  flag: string,
  given: readonly unknown[] = [],
): Effect.Effect<unknown[], InputError> =>
  Effect.forEach(given, (each) =>
    typeof each === 'string' ? validated(flag, parseAssignment(each)) : Effect.succeed(each),
  );

/**
 * The given scenario, or else `fallback`, under the overrides; and the rules to play it by. The connection,
 * coupling and capacity price are `fallback`'s unless the options state them.
 */
export const resolveMarket = (
  options: ScenarioOptions,
  fallback: Scenario,
): Effect.Effect<LoadedMarket, SunstackError, Files> =>
  Effect.gen(function* () {
    const base = options.scenario === undefined ? fallback : yield* loadScenario(options.scenario, fallback);
    const { rules: given, coupling } = options;
    const builtIn = Object.values(ruleSets).find((each) => each === given || each.name === given);
    const layers = [...(yield* overridesFrom('--set', options.set)), { rules: builtIn?.name, coupling }];
    const scenario = yield* validated('scenario', deriveScenario(base, ...layers));
    if (given === undefined || builtIn !== undefined) return { scenario, rules: ruleSets[scenario.rules] };
    const rulesModule = typeof given === 'string' ? yield* findRulesModule(given) : undefined;
    const rules = yield* rulesModule ? loadRules(rulesModule) : attempt(() => checkRuleSet('rules', given));
    if (isTwoSettlement(scenario))
      yield* attempt(() => checkTradingStages(rulesModule?.path ?? 'rules', rules));
    return rulesModule
      ? { scenario, rules, customRulesId: rulesModule.sha256, rulesModule }
      : { scenario, rules, customRulesId: rules.name };
  });

export const requirePhysical = (rules: RuleSet): Effect.Effect<void, InputError> =>
  rules === physical
    ? Effect.void
    : badInput(`the bound holds under the physical rules alone, not under ${rules.name}`);
