// `sunstack`: the pipelines as promises. Whatever is named here is kept working in later releases.
import type * as Effect from 'effect/Effect';
import type { Design } from '../core/design.js';
import type { Observation } from '../core/observations.js';
import { isRecord } from '../core/settings.js';
import { InputError, type SunstackError } from '../effects/errors.js';
import type { ModelCard } from '../effects/onnx/model-card.js';
import { parseDataFile, readDataFile, type DataFile } from '../effects/tables/data-file.js';
import { dataFromRecords } from '../effects/tables/data-records.js';
import { bound as boundPipeline, type BoundOptions } from '../pipelines/bound.js';
import { evaluate as evaluatePipeline, type EvaluateOptions } from '../pipelines/evaluate.js';
import type { DataOptions } from '../pipelines/options.js';
import { loadModel, modelChoice, type ModelChoice } from '../pipelines/policies.js';
import type { Result } from '../pipelines/result.js';
import { run, type Controls, type Services } from '../pipelines/run.js';
import { sweep as sweepPipeline, type Sweep, type SweepOptions } from '../pipelines/sweep.js';
import { train as trainPipeline, type TrainOptions } from '../pipelines/train.js';
import { checkOptions, type Caller } from './check-options.js';

export { InputError, RunError } from '../core/errors.js';
export { resumeBidding, startBidding, type BiddingSession } from './bidding-session.js';
export type { ProgressUpdate } from '../effects/progress.js';
export type { Bid, BiddingOptions, BiddingState, BidRequest } from '../pipelines/bidding.js';
export type { DataResult } from '../pipelines/result.js';
export type { SweepRow } from '../pipelines/sweep.js';
export type {
  BoundOptions,
  Controls,
  Design,
  EvaluateOptions,
  Observation,
  Result,
  Sweep,
  SweepOptions,
  TrainOptions,
};

/** Checked market data. `name`, `synthetic` and `series` may be read. */
export type Data = DataFile;

/** A trained policy. `card` and `sha256` may be read. */
export type Policy = ModelChoice & { readonly card: ModelCard };

/** Reads a path, a file's bytes, or rows that each have a `timestamp`. */
export async function loadData(
  source: string | Uint8Array | readonly Observation[],
  given: DataOptions & { readonly name?: string } = {},
): Promise<Data> {
  // A path is its own name.
  const options = checkOptions(
    'loadData',
    typeof source === 'string' && isRecord(given) ? { ...given, name: undefined } : given,
  );
  const { name = 'data' } = options;
  if (typeof source === 'string') return run(readDataFile(source, options));
  if (source instanceof Uint8Array) return parseDataFile(name, source, options);
  if (!Array.isArray(source)) throw new InputError('loadData takes a path, bytes, or a list of rows');
  return dataFromRecords(name, source, options);
}

/** Reads a run folder, an `.onnx` file, its bytes, or a shipped model by name. */
export async function loadPolicy(source: string | Uint8Array): Promise<Policy> {
  if (typeof source !== 'string' && !(source instanceof Uint8Array))
    throw new InputError('loadPolicy takes a name, a path, or bytes');
  const choice =
    typeof source === 'string' ? await run(loadModel(source)) : modelChoice('the policy', source);
  return { ...choice, card: choice.model.card };
}

const promising =
  <Options, Value>(
    name: Caller,
    needed: Parameters<typeof checkOptions>[2],
    pipeline: (options: Options) => Effect.Effect<Value, SunstackError, Services>,
  ) =>
  async (given: Options & Controls): Promise<Value> => {
    const options = checkOptions(name, given, needed);
    return run(pipeline(options), options);
  };

/** Rolls a policy out on data. */
export const evaluate: (options: EvaluateOptions & Controls) => Promise<Result> = promising(
  'evaluate',
  ['policy', 'data'],
  evaluatePipeline,
);

/** Rolls a policy out for many designs at once. */
export const sweep: (options: SweepOptions & Controls) => Promise<Sweep> = promising(
  'sweep',
  ['policy', 'data', 'designs'],
  sweepPipeline,
);

/** The most that any policy could earn. */
export const bound: (options: BoundOptions & Controls) => Promise<Result> = promising(
  'bound',
  ['data'],
  boundPipeline,
);

/** Learns a policy for a fixed design, and writes a run folder. */
export async function train(
  given: TrainOptions & { readonly design: string | Design } & Controls,
): Promise<Result> {
  const options = checkOptions('train', given, ['data', 'out']);
  if (options.design === undefined) throw new InputError('train needs a design; size chooses one');
  return run(trainPipeline(options), options);
}

/** Chooses the design and learns its policy together, and writes a run folder. */
export const size: (options: Omit<TrainOptions, 'design' | 'designRange'> & Controls) => Promise<Result> =
  promising('size', ['data', 'out'], (options: TrainOptions) =>
    trainPipeline({ ...options, design: undefined }),
  );
