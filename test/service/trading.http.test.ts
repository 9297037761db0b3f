import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { satisfies } from '../core/validation/satisfies.js';
import { projectPath, scratch } from '../support/files.js';
import { chicagoHours, rowsOf, timezone, tradeLive, tradingPolicy } from '../support/live-trading.js';
import { serving } from '../support/service.js';
import { randomTradingModel } from '../support/trading-model.js';

const { path } = scratch();
mkdirSync(path('models'));
// The two-settlement model comes first, so it is the one that start-up tries.
writeFileSync(path('models/a-trader.onnx'), randomTradingModel());
copyFileSync(projectPath('models/caiso.onnx'), path('models/caiso.onnx'));
const { ask } = await serving('--models', path('models'), '--jobs', '1');
const document = (await ask('/openapi.json')).body;
const isA = (name, value) => satisfies(document.components.schemas[name], value, document);

const start = '2030-11-02T00:00:00-05:00';
const series = chicagoHours(start, 73);
const data = rowsOf(series);
const { state } = (await ask('/models/a-trader/commit', { start, timezone })).body;

it('says which market each model is for', async () => {
  const { models } = (await ask('/models')).body;
  expect(models.map(({ name, market }) => `${name} ${market}`)).toEqual([
    'a-trader two-settlement',
    'caiso hour-ahead',
  ]);
});

it('bids across a clock change as its document says, for the money that it evaluates', async () => {
  const evaluated = await ask('/models/a-trader/evaluate', { data });
  expect([isA('EvaluateRequest', { data }), isA('Result', evaluated.body)]).toEqual([true, true]);
  let carried = { start, timezone };
  const call = async (name, request) => {
    const sent = JSON.parse(JSON.stringify({ ...request, ...carried }));
    const { status, body } = await ask(`/models/a-trader/${name}`, sent);
    const title = name[0].toUpperCase() + name.slice(1);
    expect([status, isA(`${title}Request`, sent), isA(`${title}Reply`, body)]).toEqual([200, true, true]);
    carried = { state: body.state };
    return body;
  };
  const { design, scenario } = tradingPolicy.card;
  let [usd, gainUsd] = [0, 0];
  for await (const { money } of tradeLive(
    call,
    { call: 'commit' },
    { design, scenario, stepHours: 1 },
    series,
  ))
    [usd, gainUsd] = [usd + money.operating, gainUsd + money.dayAheadGain];
  expect(evaluated.body.results[0].period).toMatchObject({
    operating: expect.closeTo(usd, 2),
    dayAheadGain: expect.closeTo(gainUsd, 2),
  });
});

it('sweeps designs in that market', async () => {
  const [single, swept] = [
    await ask('/models/a-trader/evaluate', { data }),
    await ask('/models/a-trader/evaluate', { data, designs: ['15/10/20', '10/5/20'] }),
  ];
  expect(isA('Sweep', swept.body)).toBe(true);
  expect(swept.body.rows[0].period.operating / single.body.results[0].period.operating).toBeCloseTo(1, 4);
});

it.each([
  ['a-trader/offer', { soc: 0.5, state }, 'The call that is due is prices'],
  ['a-trader/commit', { state }, 'commit is out of order'],
  ['a-trader/prices', { prices: data.slice(0, 25), state }, 'not 25'],
  ['a-trader/offer', { soc: 0.5 }, 'starts a session is commit'],
  ['a-trader/offer', { soc: 0.5, state: { ...state, plannedSoc: 0.123 } }, 'checksum'],
  ['a-trader/offer', { soc: 0.5, state, start }, 'unknown field start'],
  ['a-trader/commit', { state, timezone }, 'timezone cannot go with state'],
  ['a-trader/commit', { start }, "timezone must be the market's zone"],
  ['a-trader/commit', { start, timezone: 'x'.repeat(500) }, 'is not a zone'],
  ['a-trader/commit', {}, 'start must be'],
  ['a-trader/bid', { soc: 0.5, start }, 'Use commit, prices and offer'],
  ['caiso/commit', { start, timezone }, 'Use bid'],
  ['caiso/bid', { soc: 0.5, state }, 'state is of the two-settlement market'],
  ['a-trader/evaluate', { data: data.map((row) => ({ ...row, energyRt: undefined })) }, 'real-time'],
])('refuses %s (%#)', async (route, body, message) =>
  expect((await ask(`/models/${route}`, body)).body.error).toEqual({
    status: 400,
    message: expect.stringContaining(message),
  }),
);

it('takes JSON by POST alone', async () => {
  expect((await ask('/models/a-trader/offer')).status).toBe(405);
  expect((await ask('/models/a-trader/prices', 'a,b', { 'content-type': 'text/csv' })).status).toBe(415);
});
