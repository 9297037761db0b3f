import { parse } from 'node:path';
import { meanActivationHours } from '../core/activation.js';
import { CUSTOMARY_ACTION } from '../core/constant-rival.js';
import { playInterval, type RuleSet } from '../core/interval.js';
import { ordinaryDesign } from '../core/learning/design-search.js';
import { physical, ruleSets } from '../core/rules/rule-sets.js';
import { defaultScenario } from '../core/scenario.js';
import { isRecord } from '../core/settings.js';
import { InputError, messageOf } from './errors.js';

const STAGES = ['allocate', 'dispatch', 'store', 'settle'] as const;

/** Plays one ordinary interval, so that a stage that throws or leaves a figure out is named before any long work. */
function tryOut(source: string, rules: RuleSet): void {
  const plant = { design: ordinaryDesign(defaultScenario), scenario: defaultScenario, stepHours: 1 };
  const decision = { soc: 0.5, pvForecast: 0.5, action: CUSTOMARY_ACTION };
  const outcome = {
    pv: 0.4,
    prices: { energy: 50, reserve: 5, regUp: 5, regDown: 5 },
    activationHours: meanActivationHours(defaultScenario, 1),
  };
  const { bids, dispatch, money } = playInterval(physical, plant, decision, outcome);
  const check = <T>(stage: (typeof STAGES)[number], figures: readonly string[], work: () => T): T => {
    let given: T;
    try {
      given = work();
    } catch (cause) {
      throw new InputError(`${source}: ${stage} threw on an ordinary interval: ${messageOf(cause)}`);
    }
    const missing = figures.filter((name) => !isRecord(given) || typeof given[name] !== 'number');
    if (missing.length > 0)
      throw new InputError(`${source}: ${stage} must give a number for ${missing.join(', ')}`);
    return given;
  };
  const ownBids = check('allocate', Object.keys(bids).slice(0, 4), () => rules.allocate(plant, decision));
  const ownDispatch = check('dispatch', Object.keys(dispatch), () =>
    rules.dispatch(plant, decision, ownBids, outcome),
  );
  check('store', ['the next state of charge'], () => ({
    'the next state of charge': rules.store(plant, decision.soc, ownDispatch),
  }));
  check('settle', Object.keys(money), () => rules.settle(plant, ownBids, ownDispatch, outcome));
}

export function checkRuleSet(source: string, given: unknown): RuleSet {
  const missing = STAGES.filter((stage) => !isRecord(given) || typeof given[stage] !== 'function');
  if (missing.length > 0) {
    throw new InputError(
      `${source} must have a rule set as its default export, such as { ...physical, settle }. It lacks ${missing.join(', ')}.`,
    );
  }
  const rules = given as RuleSet;
  tryOut(source, rules);
  // Rules that were spread from ours keep our name unless they set one, and must not be reported under it.
  const hasOwnName =
    typeof rules.name === 'string' && rules.name !== '' && !Object.hasOwn(ruleSets, rules.name);
  return { ...rules, name: hasOwnName ? rules.name : `custom (${parse(source).name})` };
}
