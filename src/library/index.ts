// `sunstack`: the pipelines as promises. Whatever is named here is kept working in later releases.
import type * as Effect from 'effect/Effect';
import type { ModelCard } from '../core/learning/model-card.js';
import type { Design } from '../core/plant/design.js';
import type { Result } from '../core/results/result.js';
import type { Sweep } from '../core/results/sweep.js';
import type { Observation } from '../core/series/observations.js';
import { InputError, type SunstackError } from '../core/validation/errors.js';
import { isRecord } from '../core/validation/records.js';
import { readDataFile } from '../effects/files/read-data-file.js';
import { bound as boundPipeline, type BoundOptions } from '../pipelines/bound.js';
import { evaluate as evaluatePipeline, type EvaluateOptions } from '../pipelines/evaluate.js';
import type { DataOptions } from '../pipelines/shared/options/data-options.js';
import { loadedModelFrom, loadModel, type LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { run, type Controls, type Services } from '../pipelines/shared/run-pipeline.js';
import type { TrainOptions } from '../pipelines/shared/training/problem.js';
import { sweep as sweepPipeline, type SweepOptions } from '../pipelines/sweep.js';
import { train as trainPipeline } from '../pipelines/train.js';
import { parseDataFile, type DataFile } from '../tables/data-file/data-file.js';
import { dataFromRecords } from '../tables/data-file/data-records.js';
import { checkOptions, type Caller } from './check-options.js';

export { InputError, RunError } from '../core/validation/errors.js';
export { resumeBidding, startBidding, type BiddingSession } from './bidding-session.js';
export { resumeTrading, startTrading, type TradingSession } from './trading-session.js';
export type { Due } from '../core/live/call-order.js';
export type { CommitRequest, OfferRequest, PricesRequest } from '../core/live/requests.js';
export type { TradingSessionState } from '../pipelines/shared/trading-state.js';
export type { TradingOptions } from '../pipelines/trade-start.js';
export type { CommitReply, OfferReply, PricesReply } from '../pipelines/trade.js';
export type { ProgressUpdate } from '../effects/progress.js';
export type { BidRequest } from '../core/market/bid-request.js';
export type { Bid, BiddingOptions } from '../pipelines/bid.js';
export type { BiddingState } from '../pipelines/shared/bidding-state.js';
export type { DataResult } from '../core/results/data-result.js';
export type { SweepRow } from '../core/results/sweep.js';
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
export type Policy = LoadedModel & { readonly card: ModelCard };

/** Reads a path, a file's bytes, or rows that each have a `timestamp`. */
export async function loadData(
  source: string | Uint8Array | readonly (Observation & { readonly energyRt?: number })[],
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
  const choice = await run(
    typeof source === 'string' ? loadModel(source) : loadedModelFrom('the policy', source),
  );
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
