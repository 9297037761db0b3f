import { CUSTOMARY_ACTION } from '../market/action.js';
import { meanActivationHours } from '../market/activation.js';
import { STAGES, type RuleSet } from '../market/rule-set.js';
import { physical, ruleSets } from '../market/rules/rule-sets.js';
import { ordinaryDesign } from '../plant/sizing-limits.js';
import { defaultScenario } from '../scenario/scenario.js';
import { InputError, messageOf } from '../validation/errors.js';
import { isRecord } from '../validation/records.js';
import { playInterval } from './step.js';

const NEXT_SOC = 'the next state of charge';

/** Plays one ordinary interval, so that a stage that throws or leaves a figure out is named before any long work. */
function tryOut(source: string, rules: RuleSet): void {
  const plant = { design: ordinaryDesign(defaultScenario), scenario: defaultScenario, stepHours: 1 };
  const decision = { soc: 0.5, pvForecast: 0.5, action: CUSTOMARY_ACTION };
  const outcome = {
    pv: 0.4,
    prices: { energy: 50, reserve: 5, regUp: 5, regDown: 5 },
    activationHours: meanActivationHours(defaultScenario, 1),
  };
  const { dispatch, money } = playInterval(physical, plant, decision, outcome);
  const figuresOf = {
    allocate: ['energyMw', 'reserveMw', 'regUpMw', 'regDownMw'],
    dispatch: Object.keys(dispatch),
    store: [NEXT_SOC],
    settle: Object.keys(money),
  };
  const checked =
    (stage: (typeof STAGES)[number]) =>
    (...inputs: unknown[]): unknown => {
      let given: unknown;
      try {
        given = Reflect.apply(rules[stage], rules, inputs);
      } catch (cause) {
        throw new InputError(`${source}: ${stage} threw on an ordinary interval: ${messageOf(cause)}`);
      }
      const figures = stage === 'store' ? { [NEXT_SOC]: given } : given;
      const missing = figuresOf[stage].filter(
        (name) => !isRecord(figures) || typeof figures[name] !== 'number',
      );
      if (missing.length > 0)
        throw new InputError(`${source}: ${stage} must give a number for ${missing.join(', ')}`);
      return given;
    };
  const stages = Object.fromEntries(STAGES.map((stage) => [stage, checked(stage)]));
  playInterval({ ...rules, ...stages }, plant, decision, outcome);
}

/** Checks a user's rules. `source` names them in messages, and `shortName` in results if they have no name. */
export function checkRuleSet(source: string, given: unknown, shortName: string = source): RuleSet {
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
  return { ...rules, name: hasOwnName ? rules.name : `custom (${shortName})` };
}
