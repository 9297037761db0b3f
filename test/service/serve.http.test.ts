import { cpSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { evaluate, loadPolicy, startBidding } from '../../src/library/index.js';
import { csvOf, projectPath, scratch, sunstack } from '../support/files.js';
import { zipOf } from '../support/import.js';
import { syntheticDays } from '../support/market.js';
import { serving } from '../support/service.js';

const { path, write } = scratch();
const csv = csvOf(syntheticDays(3));

describe('the service', async () => {
  cpSync(projectPath('models/caiso.onnx'), path('models', 'west.onnx'));
  cpSync(projectPath('test/fixtures/format-1/run'), path('models', 'old run'), { recursive: true });
  const { ask, url } = await serving(
    '--models',
    path('models'),
    '--max-body-mb',
    '0.5',
    '--max-designs',
    '3',
  );
  const [EVALUATE, BID] = ['/models/west/evaluate', '/models/west/bid'];
  const observed = { pv: 0.8, energy: 20, reserve: 1, regUp: 2, regDown: 9 };
  const asCsv = { 'content-type': 'text/csv' };

  it('binds loopback, lists its models, and describes every route', async () => {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect((await ask('/models')).body.models.map(({ name }) => name)).toEqual(['old run', 'west']);
    expect((await ask('/models/old%20run')).body.learner).toBe('pathwise');
    const { body: document } = await ask('/openapi.json');
    expect(Object.keys(document.paths)).toEqual([
      '/health',
      '/models',
      '/models/{name}',
      '/models/{name}/evaluate',
      '/models/{name}/bid',
      '/models/{name}/commit',
      '/models/{name}/prices',
      '/models/{name}/offer',
    ]);
    for (const name of JSON.stringify(document).match(/(?<=#\/components\/schemas\/)\w+/g))
      expect(document.components.schemas).toHaveProperty(name);
  });

  it('evaluates as the library does', async () => {
    const [{ period }] = (
      await evaluate({ policy: 'caiso', data: write('days.csv', csv), design: '12/6/12' })
    ).results;
    expect((await ask(EVALUATE, { data: csv, design: '12/6/12' })).body.results[0].period).toEqual(period);
    expect((await ask(`${EVALUATE}?design=12/6/12`, csv, asCsv)).body.results[0].period).toEqual(period);
    const { rows } = (
      await ask(EVALUATE, { data: csv, designs: ['1/1/1', { pvMw: 12, batteryMw: 6, batteryMwh: 12 }] })
    ).body;
    expect(rows[1].period.operating / period.operating).toBeCloseTo(1, 4);
  });

  it('bids as the library does, with the state held by the client', async () => {
    const opening = { start: '2030-06-01T12:00:00-07:00', design: '12/6/12' };
    const session = await startBidding(await loadPolicy('caiso'), opening);
    const first = await ask(BID, { ...opening, soc: 0.5 });
    expect(first.body).toMatchObject(await session.bid({ soc: 0.5 }));
    expect((await ask(BID, { state: first.body.state, soc: 0.6, observed })).body).toMatchObject(
      await session.bid({ soc: 0.6, observed }),
    );
    await session.close();
  });

  it('gives notices with every bid that lies outside training, and describes each field of the reply', async () => {
    const opening = { start: '2030-06-01T12:00:00-07:00', soc: 0.5 };
    expect((await ask(BID, opening)).body.notices).toEqual([]);
    const { body: first } = await ask(BID, { ...opening, scenario: { battery: { maxSoc: 0.6 } } });
    const { body: second } = await ask(BID, { state: first.state, soc: 0.7, observed });
    expect(first.notices).toEqual([expect.stringContaining('battery.maxSoc is 0.6, against 0.9')]);
    expect(second.notices).toEqual([...first.notices, expect.stringContaining('soc of 0.7 lies outside')]);
    const { Bid } = (await ask('/openapi.json')).body.components.schemas;
    expect(Bid.required).toEqual(Object.keys(second));
  });

  it('goes on from a state of the first format, unless it is damaged or under the published rules', async () => {
    const { state } = (await ask(BID, { start: '2030-06-01T12:00:00-07:00', soc: 0.5, history: [observed] }))
      .body;
    const older = { ...state, formatVersion: 1, checksum: undefined };
    const after = async (saved) => (await ask(BID, { state: saved, soc: 0.5, observed })).body;
    expect((await after(older)).bids).toEqual((await after(state)).bids);
    for (const [saved, message] of [
      [{ ...state, history: [] }, 'do not match its checksum'],
      [{ ...older, scenario: { ...state.scenario, connection: undefined } }, 'has lost scenario.connection'],
      [
        { ...older, rules: 'published', scenario: { ...state.scenario, rules: 'published' } },
        'refuses the published rules',
      ],
    ])
      expect((await after(saved)).error).toEqual({ status: 400, message: expect.stringContaining(message) });
  });

  it.each([
    [400, 'not valid JSON', EVALUATE, '{"data":'],
    [400, 'must be a JSON object', EVALUATE, '[]'],
    [400, 'has no header', EVALUATE, { data: path('days.csv') }],
    [400, 'unknown field rules', EVALUATE, { data: csv, rules: './mine.mjs' }],
    [400, 'rules must be physical or published', EVALUATE, { data: csv, scenario: { rules: './mine.mjs' } }],
    [400, 'scenario must be a JSON object', EVALUATE, { data: csv, scenario: './mine.yaml' }],
    [400, 'gap in time', EVALUATE, { data: csv.replace(/^.*T05.*\n/m, '') }],
    [400, 'cannot be negative', EVALUATE, { data: csv, design: '-1/1/1' }],
    [400, 'a design needs', EVALUATE, { data: csv, designs: [null] }],
    [400, 'not a text file', EVALUATE, zipOf({ 'a.csv': csv }), asCsv],
    [400, 'start must be a time', BID, { soc: 0.5, start: '2030-02-30T00:00:00Z' }],
    [
      400,
      'refuses the published rules',
      BID,
      { soc: 0.5, start: '2030-06-01T12:00:00Z', scenario: { rules: 'published' } },
    ],
    [400, 'format version', BID, { soc: 0.5, state: {} }],
    [404, 'no such model', '/models/..%2Fmodels%2Fwest.onnx/evaluate', { data: csv }],
    [404, 'no such route', '/nothing'],
    [405, 'takes POST', EVALUATE],
    [413, 'limit of 3', EVALUATE, { data: csv, designs: ['1/1/1', '2/2/2', '3/3/3', '4/4/4'] }],
    [413, 'limit of 500000 bytes', EVALUATE, { data: csv.repeat(200) }],
    [415, 'content type', EVALUATE, csv, { 'content-type': 'text/plain' }],
  ])('answers %d: %s', async (status, message, route, body, headers) => {
    expect(await ask(route, body, headers)).toEqual({
      status,
      body: { error: { status, message: expect.stringContaining(message) } },
    });
  });

  it('turns away a name that is not loopback', async () => {
    const status = await new Promise((resolve) =>
      request(`${url}/models`, { headers: { host: 'other.example' } }, ({ statusCode }) =>
        resolve(statusCode),
      ).end(),
    );
    expect(status).toBe(403);
  });
});

it('needs a token to bind anything but loopback, and then asks for it', async () => {
  expect(await sunstack('serve', '--host', '0.0.0.0', '--port', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a token'),
  });
  const { ask } = await serving('--token', 'a-long-enough-secret');
  const statuses = await Promise.all(
    [undefined, 'Bearer mistaken', 'Bearer a-long-enough-secret'].map(
      async (authorization) => (await ask('/models', undefined, authorization && { authorization })).status,
    ),
  );
  expect([...statuses, (await ask('/health')).status]).toEqual([401, 401, 200, 200]);
});

it('answers 503 when its queue is full, and finishes what is under way on SIGTERM', async () => {
  const { ask, child, done } = await serving('--jobs', '1', '--max-queue', '2');
  const long = {
    data: csvOf(syntheticDays(365)),
    designs: Array.from({ length: 200 }, (_, index) => `${index / 10}/10/20`),
  };
  const underWay = [ask('/models/caiso/evaluate', long), ask('/models/ercot/evaluate', long)];
  while ((await ask('/health')).body.queued < 2) await pause(5);
  expect((await ask('/models/caiso/evaluate', { data: csv })).status).toBe(503);
  child.kill('SIGTERM');
  expect((await Promise.all(underWay)).map(({ status, body }) => [status, body.rows.length])).toEqual([
    [200, 200],
    [200, 200],
  ]);
  expect((await done).status).toBe(0);
});
