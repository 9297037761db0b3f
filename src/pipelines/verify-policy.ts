import * as Effect from 'effect/Effect';
import fc from 'fast-check';
import type { Breach } from '../core/market/laws.js';
import { seededRandom } from '../core/math/random.js';
import { VERIFICATION_FORMAT_VERSION, type TimingVerification } from '../core/results/verification.js';
import { isTwoSettlement } from '../core/scenario/scenario.js';
import { lengthOf, type Series } from '../core/series/series.js';
import type { SunstackError } from '../core/validation/errors.js';
import { attemptToTheEnd } from '../effects/attempt.js';
import { badInput } from '../effects/failures.js';
import type { Files } from '../effects/files/files.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { meterOf, type Progress } from '../effects/progress.js';
import type { Solver } from '../effects/solver.js';
import type { DataFile } from '../tables/data-file/data-file.js';
import { arbitrarySeriesCase } from '../testing/series-cases.js';
import { bidsOfTrader, timingBreachOf } from '../testing/timing.js';
import { resolveDesign, resolveSeed } from './shared/options/run-options.js';
import { choosePolicyAndMarket, describeChoice } from './shared/policies/choice.js';
import { openStrategy } from './shared/policies/strategy.js';
import type { VerifyOptions } from './verify.js';

const DEFAULT_CASES = 12;
const MAX_CASES = 1000;
const STEP_MINUTES = [60, 60, 15, 60, 60, 5];

export interface VerifyPolicyOptions extends VerifyOptions {
  readonly policy: string;
}

const asDataFile = (series: Series): DataFile => ({
  path: 'generated data',
  name: 'generated data',
  sha256: '',
  synthetic: true,
  series,
  extras: {},
  lines: new Int32Array(lengthOf(series)),
});

/** Tries the timing law on a policy, over generated runs of days. `evaluate` checks the other laws as it plays. */
export const verifyPolicy = (
  options: VerifyPolicyOptions,
): Effect.Effect<TimingVerification, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
  Effect.gen(function* () {
    const { cases = DEFAULT_CASES } = options;
    const { choice, card, market } = yield* choosePolicyAndMarket(options);
    const { scenario, rules } = market;
    if (choice.kind === 'replay')
      return yield* badInput('a replay only repeats its bids, so it has no timing to check: use --ledger');
    if (!isTwoSettlement(scenario))
      return yield* badInput(
        '--policy checks the timing law of the two-settlement market: add --scenario two-settlement',
      );
    if (!Number.isInteger(cases) || cases < 1 || cases > MAX_CASES)
      return yield* badInput(`--cases must be from 1 to ${MAX_CASES} with --policy, not ${cases}`);
    const givenDesign = options.design ?? card?.design;
    if (givenDesign === undefined)
      return yield* badInput(`--design is needed: a ${choice.kind} policy has none of its own`);
    const design = yield* resolveDesign(givenDesign);
    const seed = yield* resolveSeed(options.seed);
    const { traderFor } = yield* openStrategy({ choice, market, device: 'cpu' });
    if (traderFor === undefined)
      return yield* badInput('this policy cannot bid in the two-settlement market');

    const bids = bidsOfTrader(rules, (plant, series) => traderFor(plant, series, asDataFile(series)));
    const meter = yield* meterOf(cases);
    let breach: Breach | undefined;
    for (let done = 0; done < cases && breach === undefined; done++) {
      const limits = { scenario, design, stepMinutes: STEP_MINUTES[done % STEP_MINUTES.length] };
      const caseSeed = seededRandom(seed, 'timing', done).index(2 ** 31);
      const [each] = fc.sample(arbitrarySeriesCase(limits), { seed: caseSeed, numRuns: 1, unbiased: true });
      breach = yield* attemptToTheEnd(() => timingBreachOf(bids, each));
      yield* meter.advance('Changing what is not yet known', 1);
    }
    return {
      formatVersion: VERIFICATION_FORMAT_VERSION,
      holds: breach === undefined,
      policy: describeChoice(choice),
      rules: rules.name,
      cases,
      seed,
      scenario,
      design,
      breach,
    };
  }).pipe(Effect.scoped);
