// The library's callers may have no compiler, so each option's type is checked here. Values are checked where used.
import * as E from 'fp-ts/lib/Either.js';
import { tradingStartKeys, type TradingStart } from '../core/live/requests.js';
import { biddingStartKeys, type BiddingStart } from '../core/market/bid-request.js';
import { accept, NO_SOURCE } from '../core/validation/checked.js';
import { InputError } from '../core/validation/errors.js';
import { objectOf, optionalKey } from '../core/validation/object-schema.js';
import { isPlainObject, isRecord } from '../core/validation/records.js';
import { nullAsAbsent, refined, withMessage, type Schema } from '../core/validation/schema.js';
import { shown } from '../core/validation/shown.js';
import { isText, valueSchema } from '../core/validation/value-schemas.js';
import { DEVICES } from '../effects/device.js';
import type { BiddingOptions } from '../pipelines/bid.js';
import type { BoundOptions } from '../pipelines/bound.js';
import type { EvaluateOptions } from '../pipelines/evaluate.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import type { Controls } from '../pipelines/shared/run-pipeline.js';
import type { TrainOptions } from '../pipelines/shared/training/problem.js';
import type { SweepOptions } from '../pipelines/sweep.js';
import type { TradingOptions } from '../pipelines/trade-start.js';
import { DATE_ORDERS } from '../tables/cells/dates.js';

type OptionName =
  | keyof (BiddingOptions &
      BoundOptions &
      Controls &
      EvaluateOptions &
      SweepOptions &
      TradingOptions &
      TrainOptions)
  | 'name';

/** Unlike `shown`, it tells a Map from an object, and does not seem to refuse every list. */
function shownOption(value: unknown): string {
  if (Array.isArray(value)) return 'this list';
  return isRecord(value) && !isPlainObject(value) ? Object.prototype.toString.call(value) : shown(value);
}

type Test = (value: unknown) => boolean;

const kind = (allowed: string, accepts: Test): Schema<unknown> =>
  withMessage(
    valueSchema(allowed, {}, (value): value is unknown => accepts(value)),
    (name, value) => `${name} must be ${allowed}, not ${shownOption(value)}`,
  );

const isTextOrObject = (value: unknown): boolean => isText(value) || isPlainObject(value);
const isListOf = (value: unknown, accepts: Test): boolean =>
  Array.isArray(value) && Array.from(value).every(accepts);
const isData = (value: unknown): boolean => isText(value) || (isRecord(value) && isRecord(value.series));
const isPolicy = (value: unknown): boolean =>
  isRecord(value) && value.kind === 'model' && isRecord(value.model);
const oneOf = (choices: readonly unknown[]): Schema<unknown> =>
  kind(choices.join(' or '), (value) => choices.includes(value));

const TEXT = kind('a string', isText);
const NUMBER = kind('a number', (value) => typeof value === 'number');
/** Read by JavaScript's truth, so text that means no is refused: it would count as yes. */
const SWITCH = nullAsAbsent(
  refined(
    kind('true or false', (value) =>
      isText(value) ? ['', '1', 'true', 'yes'].includes(value) : ['boolean', 'number'].includes(typeof value),
    ),
    (value) => E.right(Boolean(value)),
  ),
);
const CALLBACK = nullAsAbsent(kind('a function', (value) => typeof value === 'function'));
const DATA = kind(
  'a path, what loadData gave, or a list of these',
  (value) => isData(value) || isListOf(value, isData),
);
const OVERRIDES = kind('a list, each as "name=value" or as an object of settings', (value) =>
  isListOf(value, (each) => each === undefined || isTextOrObject(each)),
);

/** Few take null as absent. A null scenario, seed or period is more likely a slip, and would change the figures. */
const KINDS = {
  ...biddingStartKeys,
  soc: tradingStartKeys.soc,
  policy: kind('a name, a path, or what loadPolicy gave', (value) => isText(value) || isPolicy(value)),
  data: DATA,
  test: DATA,
  name: TEXT,
  from: TEXT,
  to: TEXT,
  timezone: nullAsAbsent(TEXT),
  dateOrder: nullAsAbsent(oneOf(DATE_ORDERS)),
  scenario: kind("a preset's name, a path, or an object of settings", isTextOrObject),
  set: OVERRIDES,
  rules: kind('a name, a path, or a rule set', (value) => isText(value) || isRecord(value)),
  coupling: TEXT,
  design: kind(
    'a string such as "15/10/20", or { pvMw, batteryMw, batteryMwh }',
    (value) => value === null || isTextOrObject(value),
  ),
  designs: kind('a grid, or a list of designs', (value) => isText(value) || isListOf(value, isTextOrObject)),
  designRange: TEXT,
  risk: TEXT,
  pvBacking: nullAsAbsent(TEXT),
  learner: TEXT,
  schedule: TEXT,
  training: OVERRIDES,
  seed: NUMBER,
  samples: NUMBER,
  jobs: NUMBER,
  sampleActivations: SWITCH,
  benchmarks: SWITCH,
  force: SWITCH,
  resume: SWITCH,
  threads: NUMBER,
  out: TEXT,
  ledger: TEXT,
  device: nullAsAbsent(oneOf(DEVICES)),
  signal: nullAsAbsent(
    kind('an AbortSignal', (value) => isRecord(value) && typeof value.throwIfAborted === 'function'),
  ),
  onProgress: CALLBACK,
  onNotice: CALLBACK,
} satisfies Partial<Record<OptionName, Schema<unknown>>>;

type Name = keyof typeof KINDS;

const SCENARIO = ['scenario', 'set', 'rules', 'coupling'] as const;
const READING = ['from', 'to', 'timezone', 'dateOrder'] as const;
const RUN = [
  ...SCENARIO,
  ...READING,
  'data',
  'seed',
  'out',
  'force',
  'signal',
  'onProgress',
  'onNotice',
] as const;
const TRAINING = [
  ...RUN,
  'test',
  'learner',
  'schedule',
  'training',
  'designRange',
  'risk',
  'resume',
  'threads',
  'device',
] as const;

/** Each function passes over any other key, so that one object can serve several, or hold the caller's own fields. */
const OPTIONS_OF = {
  loadData: [...READING, 'name'],
  evaluate: [...RUN, 'policy', 'design', 'sampleActivations', 'benchmarks', 'ledger', 'threads', 'device'],
  sweep: [...RUN, 'policy', 'designs', 'samples', 'jobs', 'device'],
  bound: [...RUN, 'design', 'pvBacking'],
  train: [...TRAINING, 'design'],
  size: TRAINING,
  startBidding: [...SCENARIO, ...(Object.keys(biddingStartKeys) as (keyof BiddingStart)[]), 'device'],
  resumeBidding: ['rules', 'device'],
  startTrading: [...SCENARIO, ...(Object.keys(tradingStartKeys) as (keyof TradingStart)[]), 'device'],
  resumeTrading: ['rules', 'device'],
} satisfies Record<string, readonly Name[]>;

export type Caller = keyof typeof OPTIONS_OF;

/** Where one function asks more of an option than the others do. */
const OWN_KINDS: Partial<Record<Caller, Partial<Record<Name, Schema<unknown>>>>> = {
  startTrading: tradingStartKeys,
};

/** Gives the options as the pipelines take them: switches as booleans, and no null that stands for absent. */
export function checkOptions<Options>(
  caller: Caller,
  options: Options,
  needed: readonly Name[] = [],
): Options {
  if (!isRecord(options))
    throw new InputError(`${caller} takes an object of options, not ${shownOption(options)}`);
  const absent = needed.find((name) => options[name] === undefined);
  if (absent !== undefined) throw new InputError(`${caller} needs ${absent}`);
  const keys = Object.fromEntries(
    OPTIONS_OF[caller].map((name) => [name, optionalKey<unknown>(OWN_KINDS[caller]?.[name] ?? KINDS[name])]),
  );
  return { ...options, ...accept(NO_SOURCE, objectOf(keys, { unknownKey: 'ignored' }).check(options, '')) };
}

export function checkPolicy(caller: string, policy: LoadedModel): void {
  if (!isPolicy(policy))
    throw new InputError(`${caller} takes what loadPolicy gave, not ${shownOption(policy)}`);
}
