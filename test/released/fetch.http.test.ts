// What `data fetch` prints, the hubs that it takes, and the proxy variables that it reads.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { expect, it } from 'vitest';
import { scratch, start } from '../support/files.js';
import { fieldsOf } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { DAY, publisher } from './support/publisher.js';

const { path } = scratch();
const [origin, proxy] = [await publisher(), await publisher()];
const withoutProxies = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)),
);

let fetches = 0;

function fetching(source, { env = {}, protocol = 'http' } = {}) {
  const local = [
    '--base-url',
    `${protocol}://${origin.host}`,
    '--pause-seconds',
    '0',
    '--cache',
    path(`cache-${++fetches}`),
  ];
  const output = ['--fill', '--out', path(`${fetches}.csv`), '--json'];
  return start(['data', 'fetch', ...source, ...local, ...output], { env: { ...withoutProxies, ...env } })
    .done;
}

it.each([
  ['paper', []],
  ['caiso', ['--hub', 'NP15', '--from', DAY, '--to', DAY]],
  ['caiso', ['--hub', 'SP15', '--from', DAY, '--to', DAY]],
  ['caiso', ['--hub', 'ZP26', '--from', DAY, '--to', DAY]],
])('data fetch %s %j', async (source, flags) => {
  const { status, stdout, stderr } = await fetching([source, ...flags]);
  expect(status, stderr).toBe(0);
  expectKept(`json/data-fetch-${source}`, fieldsOf(JSON.parse(stdout)));
});

async function asked(options) {
  for (const { requests } of [origin, proxy]) requests.length = 0;
  await fetching(['paper'], options);
  return { origin: origin.requests.length > 0, proxy: proxy.requests.length > 0 };
}

it.each([
  ['HTTP_PROXY', 'http'],
  ['http_proxy', 'http'],
  ['HTTPS_PROXY', 'https'],
  ['https_proxy', 'https'],
])('%s names the proxy for %s', async (name, protocol) =>
  expect(await asked({ env: { [name]: `http://${proxy.host}` }, protocol })).toEqual({
    origin: false,
    proxy: true,
  }),
);

it.each(['NO_PROXY', 'no_proxy'])('%s names hosts to reach directly', async (name) =>
  expect(await asked({ env: { HTTP_PROXY: `http://${proxy.host}`, [name]: '127.0.0.1' } })).toEqual({
    origin: true,
    proxy: false,
  }),
);
