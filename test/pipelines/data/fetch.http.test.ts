import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { readDataFile } from '../../../src/effects/files/read-data-file.js';
import { fetchCaiso } from '../../../src/pipelines/data/fetch-caiso.js';
import { fetchPaper } from '../../../src/pipelines/data/fetch-paper.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { flagsIn, flagsOf } from '../../support/commands.js';
import { scratch } from '../../support/files.js';
import { zipOf } from '../../support/import.js';
import { paperFiles, useProxies } from '../../support/publishers.js';

const { path } = scratch();
const HOUR_MS = 3_600_000;
const PAUSE_MS = 20;
const failure = (code) =>
  zipOf({
    'INVALID_REQUEST.xml': `<?xml version="1.0"?><m:OASISReport><m:ERROR><m:ERR_CODE>${code}</m:ERR_CODE><m:ERR_DESC>Fault ${code}</m:ERR_DESC></m:ERROR></m:OASISReport>`,
  });
const energyAt = (ms) => 10 + ((ms / HOUR_MS) % 97);

/** A stand-in for OASIS and for the paper's repository, in this process. All its figures are made up. */
const freshState = () => ({
  requests: [],
  mishaps: [],
  longestDays: 25,
  lastMs: 0,
  tooSoon: 0,
  paper: paperFiles(),
  hasPrice: (region) => region !== 'AS_SP26',
  noRows: () => failure(1000),
});
const state = freshState();

function oasisReply(query) {
  const [startMs, endMs] = ['startdatetime', 'enddatetime'].map((name) =>
    Date.parse(query.get(name).replace(/^(\d{4})(\d\d)(\d\dT\d\d:\d\d)-0000$/, '$1-$2-$3Z')),
  );
  if (endMs - startMs > (24 * state.longestDays + 1) * HOUR_MS) return failure(1004);
  if (startMs < Date.UTC(2020, 0)) return failure(1000);
  const item = { SR: 'SP_CLR_PRC', RU: 'RU_CLR_PRC', RD: 'RD_CLR_PRC' }[query.get('anc_type')];
  const [header, rowsAt] = {
    'PRC_LMP 12 DAM': [
      'NODE,LMP_TYPE,XML_DATA_ITEM',
      (ms) => [`${query.get('node')},LMP,LMP_PRC,${energyAt(ms)}`, `${query.get('node')},MCC,LMP_CONG_PRC,1`],
    ],
    'PRC_RTPD_LMP 3 RTPD': [
      'NODE,MARKET_RUN_ID,LMP_TYPE,XML_DATA_ITEM',
      (ms) => [
        `${query.get('node')},RTPD,LMP,LMP_PRC,${energyAt(ms) + 1}`,
        `${query.get('node')},RTPD,MCE,LMP_ENE_PRC,1`,
      ],
    ],
    'PRC_AS 12 DAM': [
      'ANC_TYPE,ANC_REGION,XML_DATA_ITEM',
      () => [
        `${query.get('anc_type')},${query.get('anc_region')},${item},${{ SR: 1, RU: 2, RD: 3 }[query.get('anc_type')]}`,
      ],
    ],
    'SLD_REN_FCST 1 ACTUAL': [
      'TRADING_HUB,RENEWABLE_TYPE,XML_DATA_ITEM',
      (ms) => [
        'NP15,Solar,RENEW_FCST_ACT_MW,5',
        'SP15,Wind,RENEW_FCST_ACT_MW,7',
        `SP15,Solar,RENEW_FCST_ACT_MW,${new Date(ms).getUTCHours() === 20 ? 900 : -2}`,
      ],
    ],
  }[['queryname', 'version', 'market_run_id'].map((name) => query.get(name)).join(' ')];
  const [stepMs, valueColumn] =
    query.get('market_run_id') === 'RTPD' ? [HOUR_MS / 4, 'PRC'] : [HOUR_MS, 'MW'];
  const times = Array.from({ length: (endMs - startMs) / stepMs }, (_, step) => endMs - (step + 1) * stepMs);
  const rows = times
    .filter((ms) => !item || state.hasPrice(query.get('anc_region'), ms))
    .flatMap((ms) => rowsAt(ms).map((cells) => `${new Date(ms).toISOString().slice(0, 19)}-00:00,${cells}`));
  if (rows.length === 0) return state.noRows();
  return zipOf({ 'reply.csv': [`INTERVALSTARTTIME_GMT,${header},${valueColumn}`, ...rows].join('\n') });
}

const server = createServer((request, response) => {
  const url = new URL(request.url, 'http://127.0.0.1');
  const isTooSoon = performance.now() - state.lastMs < PAUSE_MS - 2;
  state.lastMs = performance.now();
  state.tooSoon += Number(isTooSoon);
  state.requests.push(request.url);
  const mishap = isTooSoon ? 429 : state.mishaps.shift();
  if (mishap === 'hang up') return request.socket.destroy();
  if (typeof mishap === 'number') return response.writeHead(mishap).end();
  if (mishap !== undefined) return response.end(mishap);
  return response.end(state.paper[url.pathname.slice(1)] ?? oasisReply(url.searchParams));
}).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => void server.close());

let folder = 0;
beforeEach(() => {
  Object.assign(state, freshState());
  useProxies({});
  folder++;
});
const local = () => ({
  baseUrl: `http://127.0.0.1:${server.address().port}`,
  cache: path(`cache-${folder}`),
  out: path(`out-${folder}.csv`),
  pauseSeconds: PAUSE_MS / 1000,
});
const caiso = (options = {}) =>
  run(fetchCaiso({ ...local(), hub: 'SP15', from: '2024-11-02', to: '2024-11-04', ...options }));

it('fetches a long range in pieces, within the rate limit, and then from its cache', async () => {
  expect(await caiso({ from: '2024-10-10' })).toMatchObject({
    rows: 26 * 24 + 1,
    from: '2024-10-10T00:00:00-07:00',
    to: '2024-11-04T23:00:00-08:00',
  });
  const { series } = await run(readDataFile(local().out));
  expect([...series.energy]).toEqual(
    [...series.energy.keys()].map((row) => energyAt(series.startMs + row * HOUR_MS)),
  );
  expect(
    [series.reserve, series.regUp, series.regDown, series.pv].map((values) => [...new Set(values)]),
  ).toEqual([[3], [6], [9], [0, 1]]);
  expect([state.requests.length, state.tooSoon]).toEqual([2 * 14, 0]);

  state.requests = [];
  await caiso({ from: '2024-10-10', force: true });
  expect(state.requests.filter((url) => !url.includes('AS_SP26&'))).toEqual([]);
});

it('fetches real-time prices only when asked, and then keeps their step', async () => {
  await caiso();
  expect((await run(readDataFile(local().out))).series.energyRt).toBeUndefined();

  state.requests = [];
  const { rows, notices } = await caiso({ realTime: true, force: true });
  expect(rows).toBe(73 * 4);
  expect(notices).toContainEqual(expect.stringContaining('Sunshine is flat for 60 minutes'));
  expect(state.requests.filter((url) => !url.includes('AS_SP26&'))).toEqual([
    expect.stringContaining('queryname=PRC_RTPD_LMP&version=3&market_run_id=RTPD&node=TH_SP15_GEN-APND'),
  ]);
  const { series } = await run(readDataFile(local().out));
  const quarters = [...series.energy.keys()];
  expect([...series.energyRt]).toEqual(
    quarters.map((row) => energyAt(series.startMs + (row * HOUR_MS) / 4) + 1),
  );
  expect([...series.energy]).toEqual(quarters.map((row) => energyAt(series.startMs + (row >> 2) * HOUR_MS)));
  expect((await caiso({ realTime: true, force: true, stepMinutes: 60 })).rows).toBe(73);
});

it('tries again after each fault that may pass, and halves a range that is too long', async () => {
  state.mishaps = [429, 503, 'hang up', '<html><p>Down for maintenance</p></html>', failure(1015)];
  state.longestDays = 2;
  expect((await caiso()).rows).toBe(73);
});

it('gives up clearly, writes nothing, and carries on later where it stopped', async () => {
  state.mishaps = [undefined, undefined, ...new Array(6).fill(500)];
  await expect(caiso()).rejects.toThrow('failed 6 times: HTTP 500');
  expect(existsSync(local().out)).toBe(false);
  Object.assign(state, { requests: [], lastMs: 0 });
  await caiso();
  expect(state.requests).toHaveLength(12);
});

it.each([
  [{ from: '2019-01-01', to: '2019-01-02' }, [], 'OASIS has no PRC_LMP_SP15 from 2019-01-01 to 2019-01-02'],
  [{}, [failure(1001)], 'OASIS error 1001: Fault 1001'],
  [{}, [404], 'HTTP 404'],
  [{ hub: 'LA' }, [], '--hub must be'],
  [{ stepMinutes: 20 }, [], '--step must be'],
])('does not try again when that cannot help (%#)', async (options, mishaps, message) => {
  state.mishaps = mishaps;
  await expect(caiso(options)).rejects.toThrow(message);
  expect(state.requests.length).toBeLessThan(2);
});

describe('a region that has a price for only some of the time', () => {
  const [START_MS, DAY_MS] = [Date.parse('2024-07-01T00:00-07:00'), 24 * HOUR_MS];
  const dayOf = (ms) => Math.floor((ms - START_MS) / DAY_MS);
  const reserve = async () => [...(await run(readDataFile(local().out))).series.reserve];

  it.each([
    ['the first request', (ms) => dayOf(ms) >= 1],
    ['the last request', (ms) => dayOf(ms) < 2],
    ['a request in the middle', (ms) => dayOf(ms) !== 1],
    ['all but an hour of each day', (ms) => (ms - START_MS) % DAY_MS === 18 * HOUR_MS],
  ])('adds 0 when it has none for %s', async (_, hasPriceAt) => {
    state.longestDays = 1;
    state.hasPrice = (region, ms) => region !== 'AS_SP26' || hasPriceAt(ms);
    const { notices } = await caiso({ from: '2024-07-01', to: '2024-07-03' });
    const expected = Array.from({ length: 72 }, (_, hour) => (hasPriceAt(START_MS + hour * HOUR_MS) ? 4 : 3));
    expect(await reserve()).toEqual(expected);
    expect(notices).toContain(
      `AS_SP26 has no reserve price for ${expected.filter((price) => price === 3).length} h, and adds 0 then.`,
    );
  });

  it('may have scattered hours in one reply', async () => {
    state.hasPrice = (region, ms) => region !== 'AS_SP26' || (ms - START_MS) % DAY_MS === 0;
    await caiso({ from: '2024-07-01', to: '2024-07-03' });
    expect(await reserve()).toEqual(Array.from({ length: 72 }, (_, hour) => (hour % 24 === 0 ? 4 : 3)));
  });

  it('may be answered with a header and no rows, and the result says that it adds 0', async () => {
    state.noRows = () => zipOf({ 'reply.csv': 'INTERVALSTARTTIME_GMT,ANC_REGION,XML_DATA_ITEM,MW\n' });
    const { notices } = await caiso();
    expect(await reserve()).toEqual(new Array(73).fill(3));
    expect(notices.filter((notice) => /AS_SP26 from .* adds 0/.test(notice))).toHaveLength(3);
  });

  it("does not excuse a gap in the whole system's price", async () => {
    state.hasPrice = (region, ms) => region !== 'AS_CAISO_EXP' || ms !== START_MS + DAY_MS;
    await expect(caiso({ from: '2024-07-01', to: '2024-07-03' })).rejects.toThrow('reserve has a gap: 1 h');
  });
});

describe("the paper's files", () => {
  const paper = (options = {}) => run(fetchPaper({ ...local(), ...options }));
  const SOLAR = 'caiso_solar_hourly_2022.csv';
  const PRICES = 'caiso_hourly_prices_2022.csv';
  const edit = (name, pattern, text) => (state.paper[name] = state.paper[name].replace(pattern, text));

  it('are fetched, and a page that is not one of them is not kept', async () => {
    state.mishaps = ['<html>Sign in</html>'];
    await paper();
    const { series } = await run(readDataFile(local().out));
    expect([series.pv, series.energy, series.regDown].map((values) => [...new Set(values)])).toEqual([
      [0, 0.5],
      [60],
      [3],
    ]);
  });

  it('have their empty solar hour mended and reported', async () => {
    expect(await paper()).toMatchObject({
      rows: 73,
      filled: [{ channel: 'pv', timestamp: '2022-11-06T01:00:00-08:00', value: 0 }],
    });
  });

  it('need --fill for any other gap, or dates that leave it out', async () => {
    edit(PRICES, /(?<=11-05 09:00:00-07:00,)60/, '');
    await expect(paper()).rejects.toThrow(/energy has a gap.*Add --fill/);
    expect((await paper({ fill: true })).filled).toHaveLength(2);
    expect((await paper({ from: '2022-11-06', to: '2022-11-06', force: true })).rows).toBe(25);
  });

  it.each([
    ['a long gap', () => edit(SOLAR, /(?<=11-05 1\d:00:00-07:00,)\d+/g, ''), {}, 'pv has a gap: 10 h'],
    ['a repeated row', () => edit(PRICES, /$/, '\n2022-11-05 09:00:00-07:00,61'), {}, 'two values'],
    ['tiny prices', () => edit(PRICES, /,60/g, ',0.06'), {}, 'look like prices per kWh'],
    ['the wrong array', () => {}, { pvCapacityMw: 10 }, 'Check --pv-capacity-mw'],
  ])('with %s, are refused with only flags that the command has', async (_, spoil, options, cause) => {
    spoil();
    const { message } = await paper(options).catch((error) => error);
    expect(message).toMatch(cause);
    for (const command of ['data fetch paper', 'data fetch caiso'])
      expect(flagsOf(command)).toEqual(expect.arrayContaining(flagsIn(message)));
  });
});
