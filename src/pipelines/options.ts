import { availableParallelism } from 'node:os';
import * as Effect from 'effect/Effect';
import { checkDesign, parseDesign, type Design } from '../core/design.js';
import type { RuleSet } from '../core/interval.js';
import { ruleSets } from '../core/rules/rule-sets.js';
import {
  deriveScenario,
  type Scenario,
  type ScenarioDocument,
  type ScenarioOverrides,
} from '../core/scenario.js';
import { parseAssignment } from '../core/settings.js';
import type { Device } from '../effects/device.js';
import { accept, attempt, attemptAsync, InputError, type SunstackError } from '../effects/errors.js';
import type { Files } from '../effects/files.js';
import { checkRuleSet, findRulesModule, importRules, type RulesModule } from '../effects/rules-module.js';
import { loadScenario } from '../effects/scenario-file.js';
import { readDataFile, type DataFile, type ReadOptions } from '../effects/tables/data-file.js';
import type { DateOrder } from '../effects/tables/timestamps.js';

export interface ScenarioOptions {
  /** A preset's name, the path of a JSON or YAML file, a whole scenario, or what such a file would hold. */
  readonly scenario?: string | ScenarioDocument;
  /** Laid over the scenario in order, each as `market.pvReliability=0.6` or as an object. */
  readonly set?: readonly (string | ScenarioOverrides)[];
  /** `physical`, `published`, the path of a module, or a rule set. */
  readonly rules?: string | RuleSet;
  readonly coupling?: Scenario['coupling'];
}

export interface DataOptions {
  /** Local dates, both included. */
  readonly from?: string;
  readonly to?: string;
  /** The zone of timestamps that have no offset. */
  readonly timezone?: string;
  readonly dateOrder?: DateOrder;
}

/** How to read a file whole: the clock without the dates. */
export const clockOf = ({ timezone, dateOrder }: DataOptions): DataOptions => ({ timezone, dateOrder });

export interface RunOptions extends ScenarioOptions, DataOptions {
  readonly seed?: number;
  readonly device?: Device;
  /** Replace outputs that already exist. */
  readonly force?: boolean;
}

/** A path, or data that is already loaded. */
export type DataSource = string | DataFile;

export function resolveData(
  sources: DataSource | readonly DataSource[],
  options: ReadOptions,
): Effect.Effect<DataFile[], SunstackError, Files> {
  const all = [sources].flat();
  const refuse = (message: string): Effect.Effect<never, SunstackError> =>
    Effect.fail(new InputError(message));
  if (all.length === 0) return refuse('data is needed');
  return Effect.forEach(all, (source) => {
    if (typeof source === 'string') return readDataFile(source, options);
    if (source?.series === undefined) return refuse('data must be a path, or what loadData gave');
    if (options.extraColumns !== undefined) return refuse('replay needs the path of its ledger');
    return options.from === undefined && options.to === undefined
      ? Effect.succeed(source)
      : refuse('for loaded data, give from and to to loadData');
  });
}

export const DEFAULT_SEED = 1;
const MAX_SEED = 2 ** 32 - 1;

export function resolveSeed(seed: number = DEFAULT_SEED): number {
  if (!Number.isInteger(seed) || seed < 0 || seed > MAX_SEED) {
    throw new InputError(`--seed must be a whole number from 0 to ${MAX_SEED}, not ${seed}`);
  }
  return seed;
}

const MAX_CONCURRENCY = 256;

export function resolveConcurrency(jobs: number = availableParallelism()): number {
  if (!Number.isInteger(jobs) || jobs < 1 || jobs > MAX_CONCURRENCY)
    throw new InputError(`--jobs must be from 1 to ${MAX_CONCURRENCY}, not ${jobs}`);
  return jobs;
}

export const resolveDesign = (design: string | Design, source = '--design'): Design =>
  accept(source, typeof design === 'string' ? parseDesign(design) : checkDesign(design));

export const overridesFrom = (flag: string, given: readonly unknown[] = []): unknown[] =>
  given.map((each) => (typeof each === 'string' ? accept(flag, parseAssignment(each)) : each));

export interface Market {
  readonly scenario: Scenario;
  readonly rules: RuleSet;
  /** Present for a user's own rules, which stand in place of the scenario's. A module's is its hash. */
  readonly customRulesId?: string;
  readonly rulesModule?: RulesModule;
}

/**
 * The given scenario, or else `fallback`, under the overrides; and the rules to play it by. The connection,
 * coupling and capacity price are `fallback`'s unless the options state them.
 */
export const resolveMarket = (
  options: ScenarioOptions,
  fallback: Scenario,
): Effect.Effect<Market, SunstackError, Files> =>
  Effect.gen(function* () {
    const base = options.scenario === undefined ? fallback : yield* loadScenario(options.scenario, fallback);
    const { rules: given, coupling } = options;
    const builtIn = Object.values(ruleSets).find((each) => each === given || each.name === given);
    const scenario = yield* attempt(() =>
      accept(
        'scenario',
        deriveScenario(base, ...overridesFrom('--set', options.set), { rules: builtIn?.name, coupling }),
      ),
    );
    if (given === undefined || builtIn !== undefined) return { scenario, rules: ruleSets[scenario.rules] };
    if (typeof given !== 'string') {
      const rules = yield* attempt(() => checkRuleSet('rules', given));
      return { scenario, rules, customRulesId: rules.name };
    }
    const rulesModule = yield* findRulesModule(given);
    return {
      scenario,
      rules: yield* attemptAsync(() => importRules(rulesModule)),
      customRulesId: rulesModule.sha256,
      rulesModule,
    };
  });
