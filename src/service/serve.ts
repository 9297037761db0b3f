import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { BackEnd } from '../core/results/back-end.js';
import { MEGABYTE } from '../core/validation/bytes.js';
import type { InputError, SunstackError } from '../core/validation/errors.js';
import type { Device } from '../effects/device.js';
import { badInput } from '../effects/failures.js';
import { Files } from '../effects/files/files.js';
import { isTradingModel } from '../effects/onnx/model-file.js';
import { openPolicy, openTradingPolicy, type OnnxRuntime } from '../effects/onnx/runtime.js';
import { builtFile } from '../effects/package.js';
import { Progress } from '../effects/progress.js';
import { openPool, type WorkerQueue } from '../effects/threads/pool.js';
import { toPromise } from '../effects/to-promise.js';
import { resolveConcurrency } from '../pipelines/shared/options/run-options.js';
import {
  loadModel,
  SHIPPED_MODELS_FOLDER,
  type LoadedModel,
} from '../pipelines/shared/policies/load-model.js';
import { RUN_FILES } from '../pipelines/shared/run-folder/file-names.js';
import { isLoopback } from './access.js';
import type { ServiceSettings } from './handlers.js';
import { DEFAULT_LIMITS, WORK_TIMEOUT_MS, type Limits } from './limits.js';
import { listen } from './listener.js';
import type { Reply } from './replies.js';
import type { ServiceRequest } from './request.js';
import { router } from './routes.js';

const DEFAULT_PORT = 8787;
const SHORTEST_TOKEN = 16;

export interface ServeOptions {
  /** A folder of `.onnx` files and run folders; the default is the shipped models. */
  readonly models?: string;
  readonly host?: string;
  readonly port?: number;
  readonly token?: string;
  readonly jobs?: number;
  readonly device?: Device;
  readonly maxBodyMb?: number;
  readonly maxHeldMb?: number;
  readonly maxDesigns?: number;
  readonly maxQueue?: number;
}

function limitsFrom(options: ServeOptions, host: string): Effect.Effect<Limits, InputError> {
  const {
    token,
    port = DEFAULT_PORT,
    maxBodyMb = DEFAULT_LIMITS.maxBodyBytes / MEGABYTE,
    maxHeldMb = Math.max(DEFAULT_LIMITS.maxHeldBytes / MEGABYTE, 2 * maxBodyMb),
    maxDesigns = DEFAULT_LIMITS.maxDesigns,
    maxQueue = DEFAULT_LIMITS.maxQueue,
  } = options;
  if (token === undefined && !isLoopback(host))
    return badInput(
      `--host ${host} can be reached from other machines, so it needs a token. Set SUNSTACK_TOKEN.`,
    );
  if (token !== undefined && token.length < SHORTEST_TOKEN)
    return badInput(`the token must have at least ${SHORTEST_TOKEN} characters`);
  if (port > 65_535) return badInput(`--port must be from 0 to 65535, not ${port}`);
  if (!(maxBodyMb > 0 && maxBodyMb <= 200 && maxDesigns >= 1 && maxQueue >= 1))
    return badInput(
      '--max-body-mb must be above 0 and at most 200, and --max-designs and --max-queue at least 1',
    );
  if (!(maxHeldMb >= maxBodyMb))
    return badInput(`--max-held-mb must be at least --max-body-mb (${maxBodyMb}), not ${maxHeldMb}`);
  return Effect.succeed({
    ...DEFAULT_LIMITS,
    maxBodyBytes: Math.round(maxBodyMb * MEGABYTE),
    maxHeldBytes: Math.round(maxHeldMb * MEGABYTE),
    maxDesigns,
    maxQueue,
  });
}

/** Models are read once, here. After that a request's name is only ever a key. */
const modelsIn = (folder: string): Effect.Effect<Map<string, LoadedModel>, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const models = new Map<string, LoadedModel>();
    for (const entry of yield* files.list(folder)) {
      const path = /\.onnx$/i.test(entry) ? join(folder, entry) : join(folder, entry, RUN_FILES.policy);
      if ((yield* files.kindOf(path)) !== 'file') continue;
      const [name, choice] = [entry.replace(/\.onnx$/i, ''), yield* loadModel(path)];
      if (models.has(name)) yield* badInput(`${folder} has two models called ${name}`);
      if (choice.model.card.customRules === undefined) models.set(name, choice);
      else
        (yield* Progress).notice(
          `${name} is not served: it was trained under rules of its own, and the service loads no code.`,
        );
    }
    return models.size > 0 ? models : yield* badInput(`${folder} holds no .onnx file or run folder to serve`);
  });

/** Any model shows what this machine can run. */
const backEndFor = (
  { model }: LoadedModel,
  device: Device,
): Effect.Effect<BackEnd, SunstackError, OnnxRuntime> =>
  Effect.gen(function* () {
    return (yield* isTradingModel(model) ? openTradingPolicy(model, device) : openPolicy(model, device))
      .backEnd;
  }).pipe(Effect.scoped);

const queueOf = (
  threads: number,
  setup: ServiceSettings,
): Effect.Effect<WorkerQueue<ServiceRequest, Reply>, never, Scope.Scope> =>
  openPool<ServiceRequest, Reply>(threads, {
    name: 'the request',
    file: builtFile('service/request-worker.js'),
    setup,
    timeoutMs: WORK_TIMEOUT_MS,
    tries: 1,
  }).pipe(Effect.map((pool) => ({ ask: (request, signal) => toPromise(pool.ask(request), signal) })));

/** Serves models over HTTP until it is stopped. */
export const serve = (
  options: ServeOptions,
): Effect.Effect<never, SunstackError, Files | OnnxRuntime | Progress> =>
  Effect.gen(function* () {
    const { host = '127.0.0.1', port = DEFAULT_PORT, token } = options;
    const limits = yield* limitsFrom(options, host);
    const threads = yield* resolveConcurrency(options.jobs);
    const models = yield* modelsIn(options.models ?? SHIPPED_MODELS_FOLDER);
    const [first] = models.values();
    const backEnd = yield* backEndFor(first, options.device ?? 'auto');

    const settings = { models, limits, device: backEnd.device };
    const queues = {
      evaluate: yield* queueOf(threads, settings),
      bid: yield* queueOf(1, settings),
      largeBid: yield* queueOf(1, settings),
    };
    const boundPort = yield* listen(router({ ...settings, token, queues }), host, port);
    const address = `http://${host.includes(':') ? `[${host}]` : host}:${boundPort}`;
    (yield* Progress).notice(
      `Serving ${[...models.keys()].join(', ')} on ${backEnd.library} (${backEnd.device}) at ${address}`,
    );
    return yield* Effect.never;
  }).pipe(Effect.scoped);
