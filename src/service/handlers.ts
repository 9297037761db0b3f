import { hourAheadOnly } from '../effects/onnx/model-file.js';
import * as Cause from 'effect/Cause';
import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';
import * as E from 'fp-ts/lib/Either.js';
import type { BidRequest } from '../core/market/bid-request.js';
import { ruleSets } from '../core/market/rules/rule-sets.js';
import { lengthOf } from '../core/series/series.js';
import { timestampSchema } from '../core/series/time.js';
import { NO_SOURCE, refuse, type Checked } from '../core/validation/checked.js';
import { InputError, messageOf, type SunstackError } from '../core/validation/errors.js';
import type { Schema, Unchecked } from '../core/validation/schema.js';
import { shortened, shown } from '../core/validation/shown.js';
import { isText } from '../core/validation/value-schemas.js';
import { attempt, attemptAsync } from '../effects/attempt.js';
import type { Device } from '../effects/device.js';
import { badInput, validated } from '../effects/failures.js';
import { FilesLive } from '../effects/files/files.js';
import { openTradingRunner } from '../effects/onnx/open-trading-runner.js';
import { openRunner } from '../effects/onnx/open-runner.js';
import type { PolicyRunner } from '../effects/onnx/policy-runner.js';
import { OnnxRuntime } from '../effects/onnx/runtime.js';
import type { OrtLoader } from '../effects/onnx/session.js';
import { nextBid, startBiddingState } from '../pipelines/bid.js';
import { evaluate } from '../pipelines/evaluate.js';
import { stateOfPolicy, withChecksum, type LiveState } from '../pipelines/shared/bidding-state.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { run, type Services } from '../pipelines/shared/run-pipeline.js';
import { sweep } from '../pipelines/sweep.js';
import { parseDataFile, type DataFile } from '../tables/data-file/data-file.js';
import { dataFromRecords } from '../tables/data-file/data-records.js';
import type { Limits } from './limits.js';
import { json, refusal, type Reply } from './replies.js';
import {
  bidBodySchema,
  CSV_QUERY_FIELDS,
  evaluateBodySchema,
  type BidBody,
  type EvaluateBody,
} from './request-bodies.js';

export interface ServiceRequest {
  readonly route: 'evaluate' | 'bid';
  readonly model: string;
  readonly body: Uint8Array;
  readonly isCsv: boolean;
  readonly query: Readonly<Record<string, string>>;
}

export interface ServiceSettings {
  readonly models: ReadonlyMap<string, LoadedModel>;
  readonly limits: Limits;
  readonly device: Device;
}

function fieldsOf({ body, isCsv, query }: ServiceRequest): Checked<unknown> {
  const stray = Object.keys(query).find((name) => !isCsv || !CSV_QUERY_FIELDS.includes(name));
  if (stray !== undefined)
    return refuse(
      `unknown query parameter ${shortened(stray)}${isCsv ? '' : '; with JSON, everything goes in the body'}`,
    );
  if (isCsv) return E.right({ ...query, data: body });
  return E.tryCatch(
    (): unknown => JSON.parse(new TextDecoder().decode(body)),
    (cause) => [`the body is not valid JSON: ${messageOf(cause).slice(0, 120)}`],
  );
}

const bodyOf = <T>(request: ServiceRequest, schema: Schema<T>): Effect.Effect<T, InputError> =>
  validated(
    NO_SOURCE,
    E.flatMap(fieldsOf(request), (fields) => schema.check(fields, '')),
  );

const checkedNow = <T>(value: Unchecked<T> | undefined): Effect.Effect<T | undefined, InputError> =>
  value === undefined ? Effect.succeed(undefined) : validated(NO_SOURCE, value.check());

/** Luxon remembers every name that it is asked for, even one that is no zone. */
const MAX_ZONE_LENGTH = 100;

const dataIn = ({ data, timezone }: EvaluateBody): Effect.Effect<DataFile, SunstackError> =>
  Effect.gen(function* () {
    const given = yield* validated(NO_SOURCE, data.check());
    if (Array.isArray(given)) return yield* attempt(() => dataFromRecords('data', given, {}));
    if (timezone !== undefined && timezone.length > MAX_ZONE_LENGTH)
      return yield* badInput(`timezone ${shown(timezone)} is not a zone`);
    const bytes = isText(given) ? new TextEncoder().encode(given) : given;
    // An archive could unzip to far more than the limit on a body.
    return yield* attemptAsync(async () => parseDataFile('data', bytes, { timezone, textOnly: true }));
  });

const answerEvaluate = (
  request: ServiceRequest,
  policy: LoadedModel,
  { limits, device }: ServiceSettings,
  load: OrtLoader,
): Effect.Effect<Reply, SunstackError, Services> =>
  Effect.gen(function* () {
    const body = yield* bodyOf(request, evaluateBodySchema);
    if (body.designs !== undefined && body.design !== undefined)
      return yield* badInput('designs must be a list, and does not go with design');
    const count = Array.isArray(body.designs?.given) ? body.designs.given.length : 1;
    if (count > limits.maxDesigns)
      return refusal(413, `${count} designs is more than the limit of ${limits.maxDesigns}`);
    const data = yield* dataIn(body);
    const work = count * lengthOf(data.series);
    if (work > limits.maxPlantIntervals)
      return refusal(413, `designs × rows is ${work}, and the limit is ${limits.maxPlantIntervals}`);

    const { sampleActivations } = body;
    const scenario = yield* checkedNow(body.scenario);
    const shared = { policy, data, set: [scenario ?? {}], seed: yield* checkedNow(body.seed), device };
    const designs = yield* checkedNow(body.designs);
    if (designs === undefined)
      return json(yield* evaluate({ ...shared, design: yield* checkedNow(body.design), sampleActivations }));
    const samples = sampleActivations === true ? 1 : undefined;
    return json(yield* sweep({ ...shared, designs, samples, jobs: 1 }));
  }).pipe(
    Effect.provideService(OnnxRuntime, {
      openTrading: (model, on) =>
        Effect.acquireRelease(
          attemptAsync(() => openTradingRunner(model, on, load)),
          (runner) => Effect.promise(() => runner.release()),
        ),
      open: (model, on) =>
        Effect.acquireRelease(
          attemptAsync(() => openRunner(model, on, load)),
          ({ release }) => Effect.promise(release),
        ),
    }),
  );

/** The state that a request brings, or the first one of a new run of bids. */
function stateFor(
  policy: LoadedModel,
  { state, ...opening }: Omit<BidBody, keyof BidRequest>,
): Effect.Effect<LiveState, SunstackError> {
  if (state !== undefined) {
    const held = Object.keys(opening);
    return held.length > 0
      ? badInput(`${held.join(', ')} cannot go with state, which holds them`)
      : validated(NO_SOURCE, stateOfPolicy(state, policy));
  }
  const { start, scenario = {}, ...rest } = opening;
  if (start === undefined) return badInput(`start must be ${timestampSchema.allowed}, unless state is given`);
  return startBiddingState(policy, { ...rest, start, set: [scenario] }).pipe(
    Effect.map((first) => first.state),
    Effect.provide(FilesLive),
  );
}

const runners = new Map<LoadedModel, PolicyRunner>();

const answerBid = (
  request: ServiceRequest,
  policy: LoadedModel,
  { device }: ServiceSettings,
  load: OrtLoader,
): Effect.Effect<Reply, SunstackError> =>
  Effect.gen(function* () {
    const { soc, observed, ...rest } = yield* bodyOf(request, bidBodySchema);
    const before = yield* stateFor(policy, rest);
    const runner =
      runners.get(policy) ??
      (yield* attemptAsync(() => openRunner(hourAheadOnly(policy.model), device, load)));
    runners.set(policy, runner);
    const { bid, state } = yield* nextBid(runner, ruleSets[before.scenario.rules], before, { soc, observed });
    return json({ ...bid, state: withChecksum(state) });
  });

const refusalFor = (error: unknown): Reply =>
  refusal(error instanceof InputError ? 400 : 500, messageOf(error).slice(0, 2000));

/** Does the work of one request. It runs on a worker thread, parsing included. */
export async function answer(
  request: ServiceRequest,
  settings: ServiceSettings,
  load: OrtLoader,
): Promise<Reply> {
  const policy = settings.models.get(request.model);
  if (policy === undefined) return refusal(404, 'no such model; see /models');
  if (request.route === 'evaluate')
    return run(answerEvaluate(request, policy, settings, load)).catch(refusalFor);
  // A bid needs none of the services that `run` sets up, and should not wait for them.
  const exit = await Effect.runPromiseExit(answerBid(request, policy, settings, load));
  return Exit.isSuccess(exit) ? exit.value : refusalFor(Cause.squash(exit.cause));
}
