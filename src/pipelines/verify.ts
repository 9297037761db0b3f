import * as Effect from 'effect/Effect';
import { lawNamesOf, type LawName } from '../core/market/laws.js';
import { seededRandom } from '../core/math/random.js';
import type { Design } from '../core/plant/design.js';
import {
  VERIFICATION_FORMAT_VERSION,
  type Counterexample,
  type LawVerdict,
  type Verification,
} from '../core/results/verification.js';
import { defaultScenario, isTwoSettlement } from '../core/scenario/scenario.js';
import type { SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from '../effects/attempt.js';
import { badInput } from '../effects/failures.js';
import type { Files } from '../effects/files/files.js';
import { meterOf, type Progress } from '../effects/progress.js';
import { findCounterexamples } from '../testing/properties.js';
import { findTradingCounterexamples } from '../testing/trading-properties.js';
import { resolveMarket, type ScenarioOptions } from './shared/options/market-options.js';
import { resolveOptionalDesign, resolveSeed } from './shared/options/run-options.js';

const DEFAULT_CASES = 100_000;
const MAX_CASES = 100_000_000;
const CASES_PER_BATCH = 5000;

export interface VerifyOptions extends ScenarioOptions {
  readonly design?: string | Design;
  /** For each coupling. */
  readonly cases?: number;
  readonly seed?: number;
}

/** Tries the laws of the scenario's market on generated cases. */
export const verify = (
  options: VerifyOptions,
): Effect.Effect<Verification, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { cases = DEFAULT_CASES } = options;
    const market = yield* resolveMarket(options, defaultScenario);
    if (!Number.isInteger(cases) || cases < 1 || cases > MAX_CASES)
      return yield* badInput(`--cases must be from 1 to ${MAX_CASES}, not ${cases}`);
    const seed = yield* resolveSeed(options.seed);
    const design = yield* resolveOptionalDesign(options.design);
    // That preset alone names the market, and leaves every other setting to be generated.
    const isKeptWithin =
      (options.scenario !== undefined && options.scenario !== 'two-settlement') || options.set?.length;
    const scenario = isKeptWithin ? market.scenario : undefined;
    const lawNames = lawNamesOf(market.scenario);
    const find = isTwoSettlement(market.scenario) ? findTradingCounterexamples : findCounterexamples;
    const onlyCoupling = options.coupling ?? scenario?.coupling;
    const couplings = onlyCoupling ? [onlyCoupling] : (['hybrid', 'co-located'] as const);
    const meter = yield* meterOf(cases * couplings.length);

    const laws: LawVerdict[] = [];
    for (const coupling of couplings) {
      const found = new Map<LawName, Counterexample>();
      for (let done = 0; done < cases; done += CASES_PER_BATCH) {
        const batch = Math.min(CASES_PER_BATCH, cases - done);
        const open = lawNames.filter((law) => !found.has(law));
        const batchSeed = seededRandom(seed, coupling, done).index(2 ** 31);
        const fresh = yield* attemptAsync(async () =>
          find(market.rules, open, { scenario, coupling, design }, batchSeed, batch),
        );
        fresh.forEach((counterexample, law) => found.set(law, counterexample));
        yield* meter.advance(`Trying ${coupling} plants`, batch);
      }
      laws.push(
        ...lawNames.map((law) => ({
          law,
          coupling,
          holds: !found.has(law),
          counterexample: found.get(law),
        })),
      );
    }
    const holds = laws.every((verdict) => verdict.holds);
    return {
      formatVersion: VERIFICATION_FORMAT_VERSION,
      holds,
      rules: market.rules.name,
      cases,
      seed,
      scenario,
      design,
      laws,
    };
  });
