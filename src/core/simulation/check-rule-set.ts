import { CUSTOMARY_ACTION } from '../market/action.js';
import { meanActivationHours } from '../market/activation.js';
import { STAGES, TRADING_STAGES, type RuleSet } from '../market/rule-set.js';
import { physical, ruleSets } from '../market/rules/rule-sets.js';
import { ordinaryDesign } from '../plant/sizing-limits.js';
import { presets } from '../scenario/presets.js';
import { defaultScenario } from '../scenario/scenario.js';
import { InputError, messageOf } from '../validation/errors.js';
import { isRecord } from '../validation/records.js';
import { playInterval } from './step.js';
import { placeOffer, planHour, tradeInterval } from './trading-step.js';

const NEXT_SOC = 'the next state of charge';
const SERVICES = ['reserveMw', 'regUpMw', 'regDownMw'];

type StageName = (typeof STAGES)[number] | (typeof TRADING_STAGES)[number];

const lacking = (figures: unknown, names: readonly string[]): string[] =>
  names.filter((name) => !isRecord(figures) || typeof figures[name] !== 'number');

const hasPoints = (offer: unknown): boolean =>
  isRecord(offer) &&
  Array.isArray(offer.points) &&
  offer.points.length > 0 &&
  offer.points.every((point) => lacking(point, ['usdPerMwh', 'mw']).length === 0);

/** Plays one ordinary interval, so that a stage that throws or leaves a figure out is named before any long work. */
function tryOut(source: string, rules: RuleSet, isTraded: boolean): void {
  const plant = { design: ordinaryDesign(defaultScenario), scenario: defaultScenario, stepHours: 1 };
  const decision = { soc: 0.5, pvForecast: 0.5, action: CUSTOMARY_ACTION };
  const outcome = {
    pv: 0.4,
    prices: { energy: 50, reserve: 5, regUp: 5, regDown: 5 },
    activationHours: meanActivationHours(defaultScenario, 1),
  };
  const { dispatch, money } = playInterval(physical, plant, decision, outcome);
  const figuresOf: Record<StageName, readonly string[]> = {
    allocate: ['energyMw', ...SERVICES],
    dispatch: Object.keys(dispatch),
    store: [NEXT_SOC],
    settle: Object.keys(money),
    commit: ['energyMw', ...SERVICES],
    offer: SERVICES,
    settleDayAhead: ['gainUsd', 'penaltyUsd'],
  };
  const checked =
    (stage: StageName) =>
    (...inputs: unknown[]): unknown => {
      let given: unknown;
      try {
        given = Reflect.apply(rules[stage] ?? physical[stage], rules, inputs);
      } catch (cause) {
        throw new InputError(`${source}: ${stage} threw on an ordinary interval: ${messageOf(cause)}`);
      }
      const missing = lacking(stage === 'store' ? { [NEXT_SOC]: given } : given, figuresOf[stage]);
      if (missing.length > 0)
        throw new InputError(`${source}: ${stage} must give a number for ${missing.join(', ')}`);
      if (stage === 'offer' && !hasPoints(given))
        throw new InputError(`${source}: offer must give points, a list of at least one { usdPerMwh, mw }`);
      return given;
    };
  const checkedOf = (stages: readonly StageName[]): object =>
    Object.fromEntries(stages.map((stage) => [stage, checked(stage)]));
  playInterval({ ...rules, ...checkedOf(STAGES) }, plant, decision, outcome);
  if (!isTraded) return;

  const trading = { ...physical, ...checkedOf(TRADING_STAGES) };
  const trader = { ...plant, scenario: presets['two-settlement'] };
  const { soc, pvForecast } = decision;
  const { commitment } = planHour(trading, trader, decision);
  const batteryCurve = [-1, 1].map((share) => ({ usdPerMwh: 50 + 20 * share, share }));
  const offer = placeOffer(trading, trader, { soc, pvForecast, commitment, batteryCurve });
  const bid = { pvForecast, offer, action: { store: 1, absorb: 1, swap: 0 } };
  tradeInterval(trading, trader, soc, commitment, bid, { ...outcome, energyRt: 60 });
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
  tryOut(source, rules, false);
  // Rules that were spread from ours keep our name unless they set one, and must not be reported under it.
  const hasOwnName =
    typeof rules.name === 'string' && rules.name !== '' && !Object.hasOwn(ruleSets, rules.name);
  return { ...rules, name: hasOwnName ? rules.name : `custom (${shortName})` };
}

/** The same for the stages that the two-settlement market adds. In the hour-ahead market their names are a user's own. */
export function checkTradingStages(source: string, rules: RuleSet): void {
  const odd = TRADING_STAGES.find((stage) => typeof (rules[stage] ?? physical[stage]) !== 'function');
  if (odd !== undefined) throw new InputError(`${source}: ${odd} must be a function, or be left out`);
  tryOut(source, rules, true);
}
