import type { IncomingMessage } from 'node:http';
import type { WorkerQueue } from '../effects/threads/pool.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { refuseAccess } from './access.js';
import { bodyStore } from './body-store.js';
import type { ServiceSettings } from './handlers.js';
import { LARGE_BID_BYTES } from './limits.js';
import { openApiDocument } from './openapi.js';
import { json, refusal, type Reply } from './replies.js';
import { MODEL_ROUTES, type ServiceRequest } from './request.js';

export interface RouterSettings extends ServiceSettings {
  readonly token?: string;
  /** Ordinary bids have a queue of their own, so that they never wait behind an evaluation or a body that is slow to parse. */
  readonly queues: Readonly<Record<'evaluate' | 'bid' | 'largeBid', WorkerQueue<ServiceRequest, Reply>>>;
}

const MODEL_PATH = new RegExp(`^/models/([^/]+)(?:/(${MODEL_ROUTES.join('|')}))?$`);

function describeModel(name: string, { sha256, model: { card } }: LoadedModel): object {
  const trainedOn = card.trainedOn.map(({ data, synthetic, from, to, stepMinutes }) => ({
    data,
    synthetic,
    from,
    to,
    stepMinutes,
  }));
  return {
    name,
    sha256,
    market: card.scenario.market.structure,
    learner: card.learner,
    design: card.design,
    designRange: card.designRange,
    trainedOn,
    scenario: card.scenario,
  };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function router(
  settings: RouterSettings,
): (request: IncomingMessage, gone: AbortSignal) => Promise<Reply> {
  const { models, limits, token, queues } = settings;
  const admitted = { evaluate: 0, bid: 0 };
  const readBody = { evaluate: bodyStore(limits), bid: bodyStore(limits) };
  const busy = (reason: string): Reply => refusal(503, reason, { 'retry-after': '1' });
  const refusals = {
    tooLarge: refusal(413, `the body is larger than the limit of ${limits.maxBodyBytes} bytes`),
    noRoom: busy(`other requests need the ${limits.maxHeldBytes} bytes that bodies may hold`),
    brokenOff: refusal(400, 'the body was broken off'),
    queueFull: busy(`${limits.maxQueue} requests are already waiting`),
  };
  const documents = new Map([
    ['/openapi.json', json(openApiDocument(limits))],
    ['/models', json({ models: [...models].map(([name, choice]) => describeModel(name, choice)) })],
  ]);

  const work = async (
    request: IncomingMessage,
    task: Pick<ServiceRequest, 'route' | 'model' | 'query'>,
    gone: AbortSignal,
  ): Promise<Reply> => {
    const type = (request.headers['content-type'] ?? '').split(';')[0].trim().toLowerCase();
    const isCsv = type === 'text/csv' && task.route === 'evaluate';
    if (type !== 'application/json' && !isCsv)
      return refusal(
        415,
        `the content type must be application/json${task.route === 'evaluate' ? ' or text/csv' : ''}`,
      );
    const declaredBytes = Number(request.headers['content-length'] ?? limits.maxBodyBytes);
    if (declaredBytes > limits.maxBodyBytes) return refusals.tooLarge;
    // Every call of live bidding counts as a bid.
    const kind = task.route === 'evaluate' ? 'evaluate' : 'bid';
    const isFull = (): boolean => admitted[kind] >= limits.maxQueue;
    if (isFull()) return refusals.queueFull;

    // A request takes its place in the queue only once it is whole, so a stalled upload keeps no other out.
    const upload = await readBody[kind](request, declaredBytes);
    if (upload.kind !== 'whole') return refusals[upload.kind];
    if (isFull()) {
      upload.release();
      return refusals.queueFull;
    }
    const isLargeBid = kind === 'bid' && upload.body.length > LARGE_BID_BYTES;
    admitted[kind]++;
    try {
      return await queues[isLargeBid ? 'largeBid' : kind].ask({ ...task, body: upload.body, isCsv }, gone);
    } finally {
      admitted[kind]--;
      upload.release();
    }
  };

  return async (request, gone) => {
    const [, path, search = ''] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '') as string[];
    const only = (method: 'GET' | 'POST', reply: () => Reply | Promise<Reply>): Reply | Promise<Reply> =>
      request.method === method || (method === 'GET' && request.method === 'HEAD')
        ? reply()
        : refusal(405, `${path.slice(0, 100)} takes ${method}`, { allow: method });
    if (path === '/health')
      return only('GET', () => json({ status: 'ok', queued: admitted.evaluate + admitted.bid }));
    const refused = refuseAccess(request, token);
    if (refused !== undefined) return refused;
    const document = documents.get(path);
    if (document !== undefined) return only('GET', () => document);

    const match = MODEL_PATH.exec(path);
    if (match === null) return refusal(404, 'no such route; see /openapi.json');
    const [model, route] = [decoded(match[1]), match[2] as ServiceRequest['route'] | undefined];
    const choice = models.get(model);
    if (choice === undefined) return refusal(404, 'no such model; see /models');
    if (route === undefined) return only('GET', () => json(describeModel(model, choice)));
    return only('POST', () =>
      work(request, { route, model, query: Object.fromEntries(new URLSearchParams(search)) }, gone),
    );
  };
}
