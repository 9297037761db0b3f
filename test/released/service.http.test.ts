// Every released route, with the fields that it takes and gives.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readRows } from '../support/files.js';
import { fieldsOf } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { TWO_DAYS } from './support/product.js';
import { serving } from './support/service.js';

const url = await serving();
const csv = readFileSync(TWO_DAYS, 'utf8');
const rows = readRows(TWO_DAYS).map(({ timestamp, pv, energy, reserve, reg_up, reg_down }) => ({
  timestamp,
  pv,
  energy,
  reserve,
  regUp: reg_up,
  regDown: reg_down,
}));
const design = { pvMw: 18, batteryMw: 10, batteryMwh: 12 };
const scenario = { market: { pvReliability: 0.6 } };

async function ask(route, body) {
  const [method, target] = route.split(' ');
  const isCsv = typeof body === 'string';
  const response = await fetch(url + target.replace('{name}', 'caiso'), {
    method,
    body: isCsv ? body : JSON.stringify(body),
    headers: { 'content-type': isCsv ? 'text/csv' : 'application/json' },
  });
  const text = await response.text();
  return { status: response.status, text, body: text && JSON.parse(text) };
}

async function replyTo(route, body) {
  const reply = await ask(route, body);
  expect(reply.status, `${route}: ${reply.text.slice(0, 300)}`).toBe(200);
  return reply.body;
}

const [EVALUATE, BID] = ['POST /models/{name}/evaluate', 'POST /models/{name}/bid'];

it('answers on every route', async () => {
  const requests = [
    ...['/health', '/openapi.json', '/models', '/models/{name}'].flatMap((target) => [
      [`GET ${target}`],
      [`HEAD ${target}`],
    ]),
    [EVALUATE, { data: csv }],
    [BID, { soc: 0.5, start: rows[0].timestamp }],
  ];
  const answered = [];
  for (const [route, body] of requests) if ((await ask(route, body)).status === 200) answered.push(route);
  expectKept('http/routes', answered);
});

it.each([
  ['health', 'GET /health'],
  ['models', 'GET /models'],
  ['model', 'GET /models/{name}'],
])('describes its %s', async (list, route) =>
  expectKept(`http/${list}-reply`, fieldsOf(await replyTo(route))),
);

// Clients are generated from it, so its names matter too.
it('has its routes, parameters, statuses and schemas in openapi.json', async () => {
  const { paths, components } = await replyTo('GET /openapi.json');
  const ofRoutes = Object.entries(paths).flatMap(([target, operations]) =>
    Object.entries(operations)
      .filter(([, { responses }]) => responses)
      .flatMap(([method, { parameters = [], requestBody, responses }]) =>
        [
          ...parameters.map(({ name }) => `?${name}`),
          ...Object.keys(requestBody?.content ?? {}),
          ...Object.keys(responses),
        ].map((item) => `${method.toUpperCase()} ${target} ${item}`),
      ),
  );
  const ofSchemas = Object.entries(components.schemas).flatMap(([name, { properties }]) =>
    Object.keys(properties).map((field) => `${name}.${field}`),
  );
  expectKept('http/openapi', [...ofRoutes, ...ofSchemas]);
});

// The service refuses a field that it does not know, by name, so each of these that is sent is one that it takes.
const sentIn = (...requests) => fieldsOf(...requests).filter((field) => !/^(scenario|state)\./.test(field));

it('evaluates', async () => {
  const one = { data: rows, design, scenario, sampleActivations: true, seed: 2 };
  const many = {
    data: csv,
    designs: [design, '15/10/20'],
    sampleActivations: true,
    timezone: 'America/Chicago',
  };
  const [result, sweep] = [await replyTo(EVALUATE, one), await replyTo(EVALUATE, many)];
  expect(result).toMatchObject({ design, scenario, sampledActivations: true, seed: 2 });
  expectKept('http/evaluate-request', sentIn(one, many));
  expectKept('http/evaluate-reply', fieldsOf(result));
  expectKept('http/evaluate-designs-reply', fieldsOf(sweep));
});

it('evaluates CSV, with its query parameters', async () => {
  const query = { design: '18/10/12', timezone: 'America/Chicago' };
  const result = await replyTo(`${EVALUATE}?${new URLSearchParams(query)}`, csv.replaceAll('-08:00', ''));
  expect(result).toMatchObject({ design, results: [{ from: '2030-01-01T00:00:00-06:00' }] });
  expectKept('http/evaluate-query', Object.keys(query));
  expectKept('http/evaluate-reply', fieldsOf(result));
});

it('bids', async () => {
  const first = {
    soc: 0.5,
    start: rows[24].timestamp,
    history: rows.slice(0, 24),
    design,
    stepMinutes: 60,
    scenario,
  };
  const { state } = await replyTo(BID, first);
  expect(state).toMatchObject({ design, scenario });
  const second = { soc: 0.5, state, observed: rows[24] };
  expectKept('http/bid-reply', fieldsOf(await replyTo(BID, second)));
  expectKept('http/bid-request', sentIn(first, second));
});

it('explains a refusal', async () => {
  const { status, body } = await ask(BID, { soc: 0.5, unheardOf: 1 });
  expect([status, body.error.message]).toEqual([400, expect.stringContaining('unheardOf')]);
  expectKept('http/error-reply', fieldsOf(body));
});

it('takes its token from SUNSTACK_TOKEN', async () => {
  const token = 'a-token-for-this-test';
  const guarded = await serving({ SUNSTACK_TOKEN: token });
  const statusWith = async (headers) => (await fetch(`${guarded}/models`, { headers })).status;
  expect([await statusWith({}), await statusWith({ authorization: `Bearer ${token}` })]).toEqual([401, 200]);
});
