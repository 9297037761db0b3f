// The library's callers may have no compiler, so each option's type is checked here. Values are checked where used.
import { InputError } from '../core/validation/errors.js';
import { isPlainObject, isRecord } from '../core/validation/records.js';
import { DEVICES } from '../effects/device.js';
import type { BiddingOptions } from '../pipelines/bid.js';
import type { BoundOptions } from '../pipelines/bound.js';
import type { EvaluateOptions } from '../pipelines/evaluate.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import type { Controls } from '../pipelines/shared/run-pipeline.js';
import type { TrainOptions } from '../pipelines/shared/training/problem.js';
import type { SweepOptions } from '../pipelines/sweep.js';

type OptionName =
  keyof (BiddingOptions & BoundOptions & Controls & EvaluateOptions & SweepOptions & TrainOptions) | 'name';

interface Kind {
  /** In words, to follow "must be". */
  readonly allowed: string;
  readonly accepts: (value: unknown) => boolean;
}

const kind = (allowed: string, accepts: Kind['accepts']): Kind => ({ allowed, accepts });
const isText = (value: unknown): boolean => typeof value === 'string';
const isTextOrObject = (value: unknown): boolean => isText(value) || isPlainObject(value);
const isListOf = (value: unknown, accepts: Kind['accepts']): boolean =>
  Array.isArray(value) && Array.from(value).every(accepts);
const isData = (value: unknown): boolean => isText(value) || (isRecord(value) && isRecord(value.series));
const isPolicy = (value: unknown): boolean =>
  isRecord(value) && value.kind === 'model' && isRecord(value.model);
const oneOf = (choices: readonly unknown[]): Kind =>
  kind(choices.join(' or '), (value) => choices.includes(value));

const TEXT = kind('a string', isText);
const NUMBER = kind('a number', (value) => typeof value === 'number');
/** Read by JavaScript's truth, so text that means no is refused: it would count as yes. */
const SWITCH = kind('true or false', (value) =>
  typeof value === 'string'
    ? ['', '1', 'true', 'yes'].includes(value)
    : typeof value === 'boolean' || typeof value === 'number',
);
const CALLBACK = kind('a function', (value) => typeof value === 'function');
const DATA = kind(
  'a path, what loadData gave, or a list of these',
  (value) => isData(value) || isListOf(value, isData),
);
const OVERRIDES = kind('a list, each as "name=value" or as an object of settings', (value) =>
  isListOf(value, (each) => each === undefined || isTextOrObject(each)),
);

const KINDS = {
  policy: kind('a name, a path, or what loadPolicy gave', (value) => isText(value) || isPolicy(value)),
  data: DATA,
  test: DATA,
  name: TEXT,
  from: TEXT,
  to: TEXT,
  timezone: TEXT,
  dateOrder: oneOf(['mdy', 'dmy']),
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
  pvBacking: TEXT,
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
  out: TEXT,
  ledger: TEXT,
  device: oneOf(DEVICES),
  start: TEXT,
  history: kind('a list of observations', Array.isArray),
  stepMinutes: NUMBER,
  signal: kind('an AbortSignal', (value) => isRecord(value) && typeof value.throwIfAborted === 'function'),
  onProgress: CALLBACK,
  onNotice: CALLBACK,
} satisfies Partial<Record<OptionName, Kind>>;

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
  'device',
] as const;

/** Each function passes over any other key, so that one object can serve several, or hold the caller's own fields. */
const OPTIONS_OF = {
  loadData: [...READING, 'name'],
  evaluate: [...RUN, 'policy', 'design', 'sampleActivations', 'benchmarks', 'ledger', 'device'],
  sweep: [...RUN, 'policy', 'designs', 'samples', 'jobs', 'device'],
  bound: [...RUN, 'design', 'pvBacking'],
  train: [...TRAINING, 'design'],
  size: TRAINING,
  startBidding: [...SCENARIO, 'start', 'history', 'design', 'stepMinutes', 'device'],
  resumeBidding: ['rules', 'device'],
} satisfies Record<string, readonly Name[]>;

export type Caller = keyof typeof OPTIONS_OF;

/** As well as any switch. A null scenario, seed or period is more likely a slip, and would change the figures. */
const ABSENT_IF_NULL: readonly Name[] = [
  'timezone',
  'dateOrder',
  'device',
  'pvBacking',
  'signal',
  'onProgress',
  'onNotice',
];

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'this list';
  return isPlainObject(value) ? 'an object' : Object.prototype.toString.call(value);
}

function checkedOption(name: Name, value: unknown): unknown {
  const expected = KINDS[name];
  if (value === undefined || (value === null && (expected === SWITCH || ABSENT_IF_NULL.includes(name))))
    return undefined;
  if (!expected.accepts(value))
    throw new InputError(`${name} must be ${expected.allowed}, not ${describe(value)}`);
  return expected === SWITCH ? Boolean(value) : value;
}

/** Gives the options as the pipelines take them: switches as booleans, and no null that stands for absent. */
export function checkOptions<Options>(
  caller: Caller,
  options: Options,
  needed: readonly Name[] = [],
): Options {
  if (!isRecord(options))
    throw new InputError(`${caller} takes an object of options, not ${describe(options)}`);
  const absent = needed.find((name) => options[name] === undefined);
  if (absent !== undefined) throw new InputError(`${caller} needs ${absent}`);
  const names: readonly Name[] = OPTIONS_OF[caller];
  return {
    ...options,
    ...Object.fromEntries(names.map((name) => [name, checkedOption(name, options[name])])),
  };
}

export function checkPolicy(caller: string, policy: LoadedModel): void {
  if (!isPolicy(policy))
    throw new InputError(`${caller} takes what loadPolicy gave, not ${describe(policy)}`);
}
