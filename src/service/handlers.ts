import * as Effect from 'effect/Effect';
import { ruleSets } from '../core/market/rules/rule-sets.js';
import type { ScenarioOverrides } from '../core/scenario/scenario.js';
import { lengthOf } from '../core/series/series.js';
import { InputError, messageOf } from '../core/validation/errors.js';
import { isRecord } from '../core/validation/records.js';
import { shortened, shown } from '../core/validation/shown.js';
import { attemptAsync } from '../effects/attempt.js';
import type { Device } from '../effects/device.js';
import { openRunner } from '../effects/onnx/open-runner.js';
import type { PolicyRunner } from '../effects/onnx/policy-runner.js';
import { OnnxRuntime } from '../effects/onnx/runtime.js';
import type { OrtLoader } from '../effects/onnx/session.js';
import { nextBid, startBiddingState, type BiddingOptions, type BidRequest } from '../pipelines/bid.js';
import { evaluate } from '../pipelines/evaluate.js';
import { checkBiddingState } from '../pipelines/shared/bidding-state.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { run } from '../pipelines/shared/run-pipeline.js';
import { sweep } from '../pipelines/sweep.js';
import { parseDataFile, type DataFile } from '../tables/data-file/data-file.js';
import { dataFromRecords } from '../tables/data-file/data-records.js';
import type { Limits } from './limits.js';
import { json, refusal, type Reply } from './replies.js';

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

type Fields = Readonly<Record<string, unknown>>;

/** Nothing here is a path or a module, and any other field is refused. */
const FIELDS = {
  evaluate: {
    data: 'any',
    design: 'any',
    designs: 'any',
    scenario: 'object',
    sampleActivations: 'boolean',
    seed: 'number',
    timezone: 'string',
  },
  bid: {
    soc: 'number',
    observed: 'object',
    state: 'object',
    start: 'string',
    history: 'object',
    design: 'any',
    stepMinutes: 'number',
    scenario: 'object',
  },
} as const satisfies Record<ServiceRequest['route'], Record<string, string>>;
const QUERY_FIELDS = ['design', 'timezone'];
/** Luxon remembers every name that it is asked for, even one that is no zone. */
const MAX_ZONE_LENGTH = 100;

function fieldsOf({ route, body, isCsv, query }: ServiceRequest): Fields {
  const stray = Object.keys(query).find((name) => !isCsv || !QUERY_FIELDS.includes(name));
  if (stray !== undefined)
    throw new InputError(
      `unknown query parameter ${shortened(stray)}${isCsv ? '' : '; with JSON, everything goes in the body'}`,
    );
  if (isCsv) return { ...query, data: body };
  let fields: unknown;
  try {
    fields = JSON.parse(new TextDecoder().decode(body));
  } catch (cause) {
    throw new InputError(`the body is not valid JSON: ${messageOf(cause).slice(0, 120)}`);
  }
  if (!isRecord(fields)) throw new InputError('the body must be a JSON object');
  const kinds: Readonly<Record<string, string>> = FIELDS[route];
  for (const [name, value] of Object.entries(fields)) {
    if (!Object.hasOwn(kinds, name))
      throw new InputError(
        `unknown field ${shortened(name)}; the fields are ${Object.keys(kinds).join(', ')}`,
      );
    if (value === null || (kinds[name] !== 'any' && typeof value !== kinds[name]))
      throw new InputError(
        `${name} must be ${kinds[name] === 'any' ? 'given a value' : `a JSON ${kinds[name]}`}`,
      );
  }
  return fields;
}

function dataIn({ data, timezone }: Fields): DataFile | Promise<DataFile> {
  if (Array.isArray(data)) return dataFromRecords('data', data, {});
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  if (!(bytes instanceof Uint8Array))
    throw new InputError('data must be the text of a data file, or a list of rows');
  if (typeof timezone === 'string' && timezone.length > MAX_ZONE_LENGTH)
    throw new InputError(`timezone ${shown(timezone)} is not a zone`);
  // An archive could unzip to far more than the limit on a body.
  return parseDataFile('data', bytes, { timezone: timezone as string | undefined, textOnly: true });
}

const overridesIn = ({ scenario }: Fields): ScenarioOverrides[] =>
  scenario === undefined ? [] : [scenario as ScenarioOverrides];

async function answerEvaluate(
  policy: LoadedModel,
  fields: Fields,
  { limits, device }: ServiceSettings,
  load: OrtLoader,
): Promise<Reply> {
  const { design, designs, sampleActivations, seed } = fields as {
    design?: string;
    designs?: unknown;
    sampleActivations?: boolean;
    seed?: number;
  };
  if (designs !== undefined && (!Array.isArray(designs) || design !== undefined))
    throw new InputError('designs must be a list, and does not go with design');
  const count = (designs as unknown[] | undefined)?.length ?? 1;
  if (count > limits.maxDesigns)
    return refusal(413, `${count} designs is more than the limit of ${limits.maxDesigns}`);
  const data = await dataIn(fields);
  const work = count * lengthOf(data.series);
  if (work > limits.maxPlantIntervals)
    return refusal(413, `designs × rows is ${work}, and the limit is ${limits.maxPlantIntervals}`);

  const shared = { policy, data, set: overridesIn(fields), seed, device };
  const onRuntime = Effect.provideService(OnnxRuntime, {
    open: (model, on) =>
      Effect.acquireRelease(
        attemptAsync(() => openRunner(model, on, load)),
        ({ release }) => Effect.promise(release),
      ),
  });
  if (designs === undefined)
    return json(await run(onRuntime(evaluate({ ...shared, design, sampleActivations }))));
  const samples = sampleActivations === true ? 1 : undefined;
  return json(await run(onRuntime(sweep({ ...shared, designs: designs as string[], samples, jobs: 1 }))));
}

const runners = new Map<LoadedModel, PolicyRunner>();

async function answerBid(
  policy: LoadedModel,
  { soc, observed, state: saved, ...start }: Fields,
  { device }: ServiceSettings,
  load: OrtLoader,
): Promise<Reply> {
  if (saved !== undefined && Object.keys(start).length > 0)
    throw new InputError(`${Object.keys(start).join(', ')} cannot go with state, which holds them`);
  const options = { ...(start as unknown as BiddingOptions), scenario: undefined, set: overridesIn(start) };
  const before =
    saved === undefined
      ? (await run(startBiddingState(policy, options))).state
      : checkBiddingState(saved, policy);
  const runner = runners.get(policy) ?? (await openRunner(policy.model, device, load));
  runners.set(policy, runner);
  const { bid, state } = await nextBid(runner, ruleSets[before.scenario.rules], before, {
    soc,
    observed,
  } as BidRequest);
  return json({ ...bid, state });
}

/** Does the work of one request. It runs on a worker thread, parsing included. */
export async function answer(
  task: ServiceRequest,
  settings: ServiceSettings,
  load: OrtLoader,
): Promise<Reply> {
  try {
    const policy = settings.models.get(task.model) as LoadedModel;
    return await (task.route === 'bid' ? answerBid : answerEvaluate)(policy, fieldsOf(task), settings, load);
  } catch (error) {
    return refusal(error instanceof InputError ? 400 : 500, messageOf(error).slice(0, 2000));
  }
}
