// A stand-in for OASIS and the paper's repository, on loopback. Its figures are synthetic.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { strToU8, zipSync } from 'fflate';
import { afterAll } from 'vitest';

const HOUR_MS = 3_600_000;

/** One day in California, less an hour, so that `--fill` has a value to report. */
const HOURS = Array.from({ length: 24 }, (_, hour) => hour).filter((hour) => hour !== 3);
export const DAY = '2022-07-01';

const table = (header, rowsAt) => [header, ...HOURS.flatMap(rowsAt)].join('\n');
const solarMwAt = (hour) => (hour >= 8 && hour < 17 ? 7000 : 0);

function paperFile(name) {
  const [header, cellsAt] = {
    'caiso_hourly_prices_2022.csv': ['Interval Start,LMP', () => 60],
    'caiso_as_prices_2022.csv': [
      'Interval Start,Spinning Reserves,Regulation Up,Regulation Down',
      () => '1,2,3',
    ],
    'caiso_solar_hourly_2022.csv': ['Time,Solar', solarMwAt],
  }[name];
  return table(header, (hour) => `${DAY} ${String(hour).padStart(2, '0')}:00:00-07:00,${cellsAt(hour)}`);
}

function oasisReply({ queryname, node, anc_type: type, anc_region: region }) {
  const item = { SR: 'SP_CLR_PRC', RU: 'RU_CLR_PRC', RD: 'RD_CLR_PRC' }[type];
  const [header, rowsAt] = {
    PRC_LMP: ['NODE,LMP_TYPE', () => [`${node},LMP,LMP_PRC,60`]],
    PRC_AS: ['ANC_TYPE,ANC_REGION', () => [`${type},${region},${item},2`]],
    SLD_REN_FCST: [
      'TRADING_HUB,RENEWABLE_TYPE',
      (hour) => ['NP15', 'SP15', 'ZP26'].map((hub) => `${hub},Solar,RENEW_FCST_ACT_MW,${solarMwAt(hour)}`),
    ],
  }[queryname];
  const timeAt = (hour) =>
    new Date(Date.parse(`${DAY}T00:00:00-07:00`) + hour * HOUR_MS).toISOString().slice(0, 19);
  const text = table(`INTERVALSTARTTIME_GMT,${header},XML_DATA_ITEM,MW`, (hour) =>
    rowsAt(hour).map((cells) => `${timeAt(hour)}-00:00,${cells}`),
  );
  return zipSync({ 'reply.csv': strToU8(text) });
}

/** It lasts for one test file. As a proxy it forwards nothing: it answers http itself, and refuses a tunnel. */
export async function publisher() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    response.end(
      pathname.endsWith('.csv') ? paperFile(pathname.slice(1)) : oasisReply(Object.fromEntries(searchParams)),
    );
  })
    .on('connect', (request, socket) => {
      requests.push(request.url);
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    })
    .listen(0, '127.0.0.1');
  afterAll(() => void server.close());
  await once(server, 'listening');
  return { host: `127.0.0.1:${server.address().port}`, requests };
}
