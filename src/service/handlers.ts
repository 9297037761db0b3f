import * as Cause from 'effect/Cause';
import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';
import { lengthOf } from '../core/series/series.js';
import { NO_SOURCE } from '../core/validation/checked.js';
import { InputError, messageOf, type SunstackError } from '../core/validation/errors.js';
import type { Unchecked } from '../core/validation/schema.js';
import { shown } from '../core/validation/shown.js';
import { isText } from '../core/validation/value-schemas.js';
import { attempt, attemptAsync } from '../effects/attempt.js';
import type { Device } from '../effects/device.js';
import { badInput, validated } from '../effects/failures.js';
import { openTradingRunner } from '../effects/onnx/open-trading-runner.js';
import { openRunner } from '../effects/onnx/open-runner.js';
import { OnnxRuntime } from '../effects/onnx/runtime.js';
import type { OrtLoader } from '../effects/onnx/session.js';
import { evaluate } from '../pipelines/evaluate.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { run, type Services } from '../pipelines/shared/run-pipeline.js';
import { sweep } from '../pipelines/sweep.js';
import { MAX_ZONE_LENGTH } from '../tables/cells/zones.js';
import { parseDataFile, type DataFile } from '../tables/data-file/data-file.js';
import { dataFromRecords } from '../tables/data-file/data-records.js';
import type { Limits } from './limits.js';
import { answerBid, answerTrading } from './live-handlers.js';
import { json, refusal, type Reply } from './replies.js';
import { bodyOf, type ServiceRequest } from './request.js';
import { evaluateBodySchema, type EvaluateBody } from './request-bodies.js';

export interface ServiceSettings {
  readonly models: ReadonlyMap<string, LoadedModel>;
  readonly limits: Limits;
  readonly device: Device;
}

const checkedNow = <T>(value: Unchecked<T> | undefined): Effect.Effect<T | undefined, InputError> =>
  value === undefined ? Effect.succeed(undefined) : validated(NO_SOURCE, value.check());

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
  const { route } = request;
  if (route === 'evaluate') return run(answerEvaluate(request, policy, settings, load)).catch(refusalFor);
  // A bid needs none of the services that `run` sets up, and should not wait for them.
  const exit = await Effect.runPromiseExit(
    route === 'bid'
      ? answerBid(request, policy, settings.device, load)
      : answerTrading(request, route, policy, settings.device, load),
  );
  return Exit.isSuccess(exit) ? exit.value : refusalFor(Cause.squash(exit.cause));
}
