import { ACTION_PARTS } from '../core/market/action.js';
import { MONEY_PARTS } from '../core/market/money.js';
import { DESIGN_PARTS } from '../core/plant/design.js';
import { CHANNELS, MAX_STEP_MINUTES, MIN_STEP_MINUTES } from '../core/series/series.js';
import { VERSION } from '../effects/package.js';
import type { Limits } from './limits.js';

const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const of = (type: string, description?: string): object => ({ type, description });
const listOf = (items: object, more: object = {}): object => ({ type: 'array', items, ...more });
const record = (properties: object, required: readonly string[] = [], more: object = {}): object => ({
  type: 'object',
  properties,
  required,
  ...more,
});
const numbers = (names: readonly string[], description: string): object =>
  record(Object.fromEntries(names.map((name) => [name, of('number')])), names, { description });
const asJson = (schema: object): object => ({ 'application/json': { schema } });
const replying = (description: string, schema: object): object => ({ description, content: asJson(schema) });

const FAULTS = {
  400: 'Bad input. The message names the field, row or setting.',
  401: 'The bearer token is missing or wrong.',
  404: 'No such model.',
  413: 'The body or the batch is past its limit.',
  415: 'The content type is not one that the route takes.',
  503: 'The queue is full, or there is no room for the body. Try again after Retry-After seconds.',
};
const faults = (...statuses: readonly (keyof typeof FAULTS)[]): object =>
  Object.fromEntries(statuses.map((status) => [status, replying(FAULTS[status], ref('Error'))]));

const designOrText = { oneOf: [ref('Design'), of('string', 'Such as 15/10/20')] };
const scenario = of('object', "Settings to lay over the model's own scenario");
const earnings = {
  period: numbers(MONEY_PARTS, "Dollars over the data's hours; costs are positive"),
  annual: numbers(['operating', 'capacity', 'capex', 'operatingCosts', 'netProfit'], 'Dollars a year'),
};

const schemasFor = (limits: Limits): object => ({
  Error: record({ error: record({ status: of('integer'), message: of('string') }, ['status', 'message']) }, [
    'error',
  ]),
  Design: numbers(DESIGN_PARTS, 'The sizes of a plant'),
  Observation: record(
    {
      timestamp: { type: 'string', format: 'date-time' },
      ...Object.fromEntries(CHANNELS.map((name) => [name, of('number')])),
    },
    CHANNELS,
    { description: 'pv in MW per MW of array, energy in $/MWh, and services in $/MW per hour' },
  ),
  Model: record(
    {
      name: of('string'),
      sha256: of('string'),
      learner: of('string'),
      design: ref('Design'),
      designRange: record({ min: ref('Design'), max: ref('Design') }),
      trainedOn: listOf(of('object')),
      scenario: of('object'),
    },
    ['name', 'sha256', 'design', 'designRange'],
  ),
  EvaluateRequest: record(
    {
      data: {
        oneOf: [
          of('string', 'The text of a data file'),
          listOf(ref('Observation'), { description: 'Rows, each with a timestamp' }),
        ],
      },
      design: designOrText,
      designs: listOf(designOrText, {
        maxItems: limits.maxDesigns,
        description: `Gives a Sweep. Designs × rows is at most ${limits.maxPlantIntervals}.`,
      }),
      scenario,
      sampleActivations: of('boolean'),
      seed: of('integer'),
      timezone: of('string', 'For timestamps with no offset'),
    },
    ['data'],
    { additionalProperties: false },
  ),
  Result: record(
    {
      design: ref('Design'),
      results: listOf(
        record({ hours: of('number'), seenInTraining: of('boolean'), seenShare: of('number'), ...earnings }),
      ),
      notices: listOf(of('string')),
    },
    ['design', 'results'],
  ),
  Sweep: record(
    {
      rows: listOf(record({ design: ref('Design'), inTrainedRange: of('boolean'), ...earnings })),
      notices: listOf(of('string')),
    },
    ['rows'],
  ),
  BidRequest: record(
    {
      soc: { type: 'number', minimum: 0, maximum: 1, description: 'The measured state of charge' },
      state: of(
        'object',
        'From the last reply, unchanged: it has a checksum. It goes with observed, and with none of the fields that start a run of bids.',
      ),
      observed: ref('Observation'),
      start: { type: 'string', format: 'date-time', description: 'When the first interval to bid starts' },
      history: listOf(ref('Observation'), { description: 'The intervals just before start, oldest first' }),
      design: designOrText,
      stepMinutes: { type: 'integer', minimum: MIN_STEP_MINUTES, maximum: MAX_STEP_MINUTES },
      scenario: of(
        'object',
        "Settings to lay over the model's own scenario. The published rules are refused.",
      ),
    },
    ['soc'],
    { additionalProperties: false },
  ),
  Bid: record(
    {
      timestamp: of('string'),
      bids: numbers(['energyMw', 'reserveMw', 'regUpMw', 'regDownMw'], 'Lawful bids'),
      action: numbers(ACTION_PARTS, 'Fractions from 0 to 1'),
      forecast: numbers(CHANNELS, 'Of the interval that is bid'),
      notices: listOf(of('string'), {
        description:
          'Ways in which this bid lies outside what the model was trained for. Each is repeated while it holds.',
      }),
      state: of('object', 'Send it back unchanged with the next request. The service keeps none.'),
    },
    ['timestamp', 'bids', 'action', 'forecast', 'notices', 'state'],
  ),
});

export function openApiDocument(limits: Limits): object {
  const parameters = [{ name: 'name', in: 'path', required: true, schema: of('string') }];
  const forCsv = ['design', 'timezone'].map((name) => ({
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
            200: replying('The models', record({ models: listOf(ref('Model')) })),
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
        { ...asJson(ref('EvaluateRequest')), 'text/csv': { schema: of('string') } },
        { oneOf: [ref('Result'), ref('Sweep')] },
        { parameters: forCsv },
      ),
      '/models/{name}/bid': posting("Get the next interval's bids", asJson(ref('BidRequest')), ref('Bid')),
    },
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
      schemas: schemasFor(limits),
    },
  };
}
