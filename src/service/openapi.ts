import { TRADING_CALLS } from '../core/live/call-order.js';
import { madeCommitmentSchema } from '../core/live/requests.js';
import { ACTION_PARTS } from '../core/market/action.js';
import { MONEY_PARTS } from '../core/market/money.js';
import { MOST_OFFER_POINTS } from '../core/market/trading.js';
import { designSizesSchema } from '../core/plant/design.js';
import { scenarioOverridesSchema } from '../core/scenario/scenario.js';
import { observationSchema, tradedObservationSchema } from '../core/series/observations.js';
import { CHANNELS } from '../core/series/series.js';
import { SERVICES } from '../core/simulation/trading-totals.js';
import { objectOf } from '../core/validation/object-schema.js';
import { isRecord } from '../core/validation/records.js';
import type { JsonSchema } from '../core/validation/schema.js';
import { VERSION } from '../effects/package.js';
import { biddingStateSchema } from '../pipelines/shared/bidding-state.js';
import { tradingStateSchema } from '../pipelines/shared/trading-state.js';
import type { Limits } from './limits.js';
import {
  bidBodySchema,
  commitBodySchema,
  CSV_QUERY_FIELDS,
  evaluateBodySchema,
  offerBodySchema,
  pricesBodySchema,
} from './request-bodies.js';

const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const of = (type: string, description?: string): object => ({ type, description });
const arrayOf = (items: object, more: object = {}): object => ({ type: 'array', items, ...more });
const record = (properties: object, required: readonly string[] = [], more: object = {}): object => ({
  type: 'object',
  properties,
  required,
  ...more,
});
const numbers = (names: readonly string[], description: string, others: object = {}): object =>
  record({ ...Object.fromEntries(names.map((name) => [name, of('number')])), ...others }, names, {
    description,
  });
const allOf = (properties: object): object => record(properties, Object.keys(properties));
const jsonContent = (schema: object): object => ({ 'application/json': { schema } });
const replying = (description: string, schema: object): object => ({
  description,
  content: jsonContent(schema),
});

const FAULTS = {
  400: 'Bad input. The message names the field, row or setting, or the call that is due.',
  401: 'The bearer token is missing or wrong.',
  404: 'No such model.',
  413: 'The body or the batch is past its limit.',
  415: 'The content type is not one that the route takes.',
  503: 'The queue is full, or there is no room for the body. Try again after Retry-After seconds.',
};
const faults = (...statuses: readonly (keyof typeof FAULTS)[]): object =>
  Object.fromEntries(statuses.map((status) => [status, replying(FAULTS[status], ref('Error'))]));

const earnings = {
  period: numbers(MONEY_PARTS, "Dollars over the data's hours; costs are positive", {
    dayAheadGain: of(
      'number',
      'In the two-settlement market: the part of energy that is won on the gap between its two prices',
    ),
  }),
  annual: numbers(['operating', 'capacity', 'capex', 'operatingCosts', 'netProfit'], 'Dollars a year'),
};

const serviceTotals = numbers(
  ['committedMwHours', 'undeliveredMwHours', 'lostPayUsd', 'penaltyUsd'],
  "One service's totals",
);

const trading = numbers(
  ['dayAheadEnergyUsd'],
  'In the two-settlement market: what was committed a day ahead',
  Object.fromEntries(SERVICES.map((service) => [service, serviceTotals])),
);

const notices = arrayOf(of('string'), {
  description:
    'Ways in which this bid lies outside what the model was trained for. Each is repeated while it holds.',
});

const stateToReturn = (name: string): object => ({
  ...ref(name),
  description: 'Send it back unchanged with the next request. The service keeps none.',
});

const tradingReply = (properties: object): object =>
  allOf({ ...properties, due: ref('Due'), state: stateToReturn('TradingSessionState') });

const tradingReplies = {
  Due: record(
    {
      call: { type: 'string', enum: TRADING_CALLS },
      timestamp: of('string', 'When the first hour to commit or price starts, or the interval to offer'),
      hours: of('integer', 'How many hours to commit or price'),
      observed: of('string', 'The interval that the next commit or offer must bring as observed'),
    },
    ['call', 'timestamp'],
  ),
  CommitReply: tradingReply({
    commitments: arrayOf(ref('Commitment'), { description: 'Each hour of the day, with its timestamp' }),
    plannedSoc: of('number', 'The charge that they end the day with, if its forecast comes true'),
    notices,
  }),
  PricesReply: tradingReply({}),
  OfferReply: tradingReply({
    timestamp: of('string'),
    offer: allOf({
      points: arrayOf(numbers(['usdPerMwh', 'mw'], 'Straight lines join them, and neither figure falls'), {
        maxItems: MOST_OFFER_POINTS,
      }),
      ...Object.fromEntries(
        SERVICES.map((service) => [
          `${service}Mw`,
          of('number', 'The part of the commitment that is backed'),
        ]),
      ),
    }),
    commitment: ref('Commitment'),
    pvForecast: of('number', 'In MW per MW of array'),
    action: numbers(['store', 'absorb', 'swap'], 'How to follow the instruction, as fractions from 0 to 1'),
    notices,
  }),
};

/** Given once under their titles, and referred to elsewhere. */
const SHARED = [
  designSizesSchema,
  observationSchema,
  tradedObservationSchema,
  madeCommitmentSchema,
  scenarioOverridesSchema,
  biddingStateSchema,
  tradingStateSchema,
];

function referring(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(referring);
  if (!isRecord(part)) return part;
  const shared = SHARED.find(({ json }) => json.title === part.title);
  if (shared === undefined) return withReferences(part);
  const description = part.description === shared.description ? undefined : part.description;
  return { ...ref(String(part.title)), description };
}

const withReferences = (json: JsonSchema): JsonSchema =>
  Object.fromEntries(Object.entries(json).map(([key, part]) => [key, referring(part)]));

function evaluateBodyWithin({ maxDesigns, maxPlantIntervals }: Limits): JsonSchema {
  const { json, keys } = evaluateBodySchema;
  const description = `${keys.designs.description}. Designs × rows is at most ${maxPlantIntervals}.`;
  const designs = { ...keys.designs, json: { ...keys.designs.json, maxItems: maxDesigns, description } };
  return { ...json, properties: objectOf({ ...keys, designs }).json.properties };
}

const schemasFor = (limits: Limits): object => ({
  Error: record({ error: record({ status: of('integer'), message: of('string') }, ['status', 'message']) }, [
    'error',
  ]),
  ...Object.fromEntries(SHARED.map(({ json }) => [String(json.title), withReferences(json)])),
  Model: record(
    {
      name: of('string'),
      sha256: of('string'),
      market: { type: 'string', enum: ['hour-ahead', 'two-settlement'] },
      learner: of('string'),
      design: ref('Design'),
      designRange: record({ min: ref('Design'), max: ref('Design') }),
      trainedOn: arrayOf(of('object')),
      scenario: ref('ScenarioSettings'),
    },
    ['name', 'sha256', 'design', 'designRange'],
  ),
  EvaluateRequest: withReferences(evaluateBodyWithin(limits)),
  Result: record(
    {
      design: ref('Design'),
      results: arrayOf(
        record({
          hours: of('number'),
          seenInTraining: of('boolean'),
          seenShare: of('number'),
          ...earnings,
          trading,
        }),
      ),
      notices: arrayOf(of('string')),
    },
    ['design', 'results'],
  ),
  Sweep: record(
    {
      rows: arrayOf(record({ design: ref('Design'), inTrainedRange: of('boolean'), ...earnings })),
      notices: arrayOf(of('string')),
    },
    ['rows'],
  ),
  BidRequest: withReferences(bidBodySchema.json),
  Bid: record(
    {
      timestamp: of('string'),
      bids: numbers(['energyMw', 'reserveMw', 'regUpMw', 'regDownMw'], 'Lawful bids'),
      action: numbers(ACTION_PARTS, 'Fractions from 0 to 1'),
      forecast: numbers(CHANNELS, 'Of the interval that is bid'),
      notices,
      state: stateToReturn('BiddingState'),
    },
    ['timestamp', 'bids', 'action', 'forecast', 'notices', 'state'],
  ),
  CommitRequest: withReferences(commitBodySchema.json),
  PricesRequest: withReferences(pricesBodySchema.json),
  OfferRequest: withReferences(offerBodySchema.json),
  ...tradingReplies,
});

export function openApiDocument(limits: Limits): object {
  const parameters = [{ name: 'name', in: 'path', required: true, schema: of('string') }];
  const forCsv = CSV_QUERY_FIELDS.map((name) => ({
    name,
    in: 'query',
    description: 'With a text/csv body alone',
    schema: of('string'),
  }));
  const posting = (summary: string, content: object, reply: object, more: object = {}): object => ({
    parameters,
    post: {
      summary,
      ...more,
      requestBody: { required: true, description: `At most ${limits.maxBodyBytes} bytes`, content },
      responses: { 200: replying('Done', reply), ...faults(400, 401, 404, 413, 415, 503) },
    },
  });
  return {
    openapi: '3.1.0',
    info: { title: 'Sunstack', version: VERSION },
    security: [{}, { bearer: [] }],
    paths: {
      '/health': {
        get: {
          summary: 'Check that the service is up',
          security: [],
          responses: { 200: replying('It is', record({ status: of('string'), queued: of('integer') })) },
        },
      },
      '/models': {
        get: {
          summary: 'List the models',
          responses: {
            200: replying('The models', record({ models: arrayOf(ref('Model')) })),
            ...faults(401),
          },
        },
      },
      '/models/{name}': {
        parameters,
        get: {
          summary: 'Describe a model',
          responses: { 200: replying('The model', ref('Model')), ...faults(401, 404) },
        },
      },
      '/models/{name}/evaluate': posting(
        'Roll a model out on data',
        { ...jsonContent(ref('EvaluateRequest')), 'text/csv': { schema: of('string') } },
        { oneOf: [ref('Result'), ref('Sweep')] },
        { parameters: forCsv },
      ),
      '/models/{name}/bid': posting(
        "Hour-ahead: get the next interval's bids",
        jsonContent(ref('BidRequest')),
        ref('Bid'),
      ),
      '/models/{name}/commit': posting(
        "Two-settlement: start a session, or get tomorrow's commitments",
        jsonContent(ref('CommitRequest')),
        ref('CommitReply'),
      ),
      '/models/{name}/prices': posting(
        'Two-settlement: hand over the day-ahead prices',
        jsonContent(ref('PricesRequest')),
        ref('PricesReply'),
      ),
      '/models/{name}/offer': posting(
        "Two-settlement: get the next interval's curve",
        jsonContent(ref('OfferRequest')),
        ref('OfferReply'),
      ),
    },
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
      schemas: schemasFor(limits),
    },
  };
}
