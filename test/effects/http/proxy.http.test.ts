import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { InputError } from '../../../src/core/validation/errors.js';
import { fetchPaper } from '../../../src/pipelines/data/fetch-paper.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { scratch, start } from '../../support/files.js';
import { paperFiles, useProxies } from '../../support/publishers.js';

const { path } = scratch();
const FILES = paperFiles();
const state = { asked: [], password: undefined, mishaps: [] };

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

const CERTIFICATE_REQUEST =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=stand-in ' +
  '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
execFileSync('openssl', CERTIFICATE_REQUEST.split(' '), { cwd: path(), stdio: 'pipe' });

const publish = (request, response) => response.end(FILES[request.url.split('/').at(-1)]);
const plain = await listening(createServer(publish));
const tlsServer = createTlsServer(
  { key: readFileSync(path('key.pem')), cert: readFileSync(path('cert.pem')) },
  publish,
);
const secure = await listening(tlsServer);

function refusalOf({ method, url, headers }) {
  state.asked.push(`${method} ${url}`);
  const expected = state.password && `Basic ${Buffer.from(`analyst:${state.password}`).toString('base64')}`;
  return state.mishaps.shift() ?? (headers['proxy-authorization'] === expected ? undefined : 407);
}

/** A stand-in proxy. Whatever it is asked for, it answers plain http itself and tunnels to the server above. */
const proxy = await listening(
  createServer((request, response) => {
    const refusal = refusalOf(request);
    return refusal === undefined ? publish(request, response) : response.writeHead(refusal).end();
  }).on('connect', (request, socket) => {
    const refusal = refusalOf(request);
    socket.on('error', () => socket.destroy());
    if (refusal === 'hang up') return socket.end();
    if (refusal !== undefined) return socket.end(`HTTP/1.1 ${refusal} Refused\r\n\r\n`);
    const tunnel = connect(tlsServer.address().port, '127.0.0.1').on('error', () => socket.destroy());
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    return socket.pipe(tunnel).pipe(socket);
  }),
);

let folder = 0;
beforeEach(() => {
  Object.assign(state, { asked: [], password: undefined, mishaps: [] });
  folder++;
});
const out = () => path(`out-${folder}.csv`);

function fetchFrom(baseUrl, variables) {
  useProxies(variables);
  return run(fetchPaper({ baseUrl, out: out(), cache: path(`cache-${folder}`), pauseSeconds: 0 }));
}

it.each(['HTTPS_PROXY', 'https_proxy'])(
  'the command tunnels https through %s, with a password',
  async (name) => {
    state.password = 'p@ss:word';
    useProxies({ [name]: `http://analyst:p%40ss%3Aword@${proxy}` });
    const flags = [
      '--base-url',
      `https://${secure}`,
      '--cache',
      path(`cache-${folder}`),
      '--pause-seconds',
      '0',
    ];
    const { status, stderr } = await start(['data', 'fetch', 'paper', '--out', out(), ...flags], {
      env: { ...process.env, NODE_EXTRA_CA_CERTS: path('cert.pem') },
    }).done;
    expect(status, stderr).toBe(0);
    expect(state.asked).toEqual(new Array(3).fill(`CONNECT ${secure}`));
    expect(stderr).not.toMatch(/Warning|p%40ss|p@ss/);
  },
);

it.each([
  ['HTTP_PROXY', { HTTP_PROXY: `http://${proxy}` }, true],
  ['http_proxy, with no scheme', { http_proxy: proxy }, true],
  ['HTTP_PROXY beside an empty http_proxy', { http_proxy: '', HTTP_PROXY: proxy }, true],
  ['NO_PROXY for other hosts', { HTTP_PROXY: proxy, NO_PROXY: 'mirror.example' }, true],
  ['NO_PROXY for this host', { HTTP_PROXY: proxy, NO_PROXY: 'mirror.example, 127.0.0.1' }, false],
  ['no_proxy for all', { HTTP_PROXY: proxy, no_proxy: '*' }, false],
  ['only HTTPS_PROXY', { HTTPS_PROXY: proxy }, false],
])('plain http under %s', async (_, variables, isProxied) => {
  expect((await fetchFrom(`http://${plain}`, variables)).rows).toBe(73);
  expect(state.asked).toEqual(
    isProxied ? Object.keys(FILES).map((name) => `GET http://${plain}/${name}`) : [],
  );
});

it.each([
  [`https://${secure}`, 407, 'HTTP 407 for 127.0.0.1.*user name and password'],
  [`http://${plain}`, 407, 'HTTP 407 for 127.0.0.1.*user name and password'],
  [`https://${secure}`, 403, 'HTTP 403 for 127.0.0.1.*NO_PROXY'],
])("a proxy's refusal is named at once, without the password (%#)", async (url, status, cause) => {
  state.mishaps = [status];
  const address = `http://analyst:secret@${proxy}`;
  const { message } = await fetchFrom(url, { HTTP_PROXY: address, HTTPS_PROXY: address }).catch(
    (error) => error,
  );
  expect(message).toMatch(new RegExp(cause));
  expect(message).not.toContain('secret');
  expect([state.asked.length, existsSync(out())]).toEqual([1, false]);
});

it.each([502, 'hang up'])('a proxy that keeps failing (%s) is tried six times', async (mishap) => {
  state.mishaps = new Array(50).fill(mishap);
  await expect(fetchFrom(`https://${secure}`, { HTTPS_PROXY: proxy })).rejects.toThrow(
    /failed 6 times.*check HTTPS_PROXY/,
  );
  expect(state.asked).toHaveLength(6);
});

it("the server's certificate is still checked inside the tunnel", () =>
  expect(fetchFrom(`https://${secure}`, { HTTPS_PROXY: proxy })).rejects.toThrow(/self.signed certificate/));

it.each([`ftp://analyst:secret@${proxy}`, `http://analyst:secret%@${proxy}`, 'http://analyst:secret@'])(
  'a bad proxy address is refused, and not printed (%#)',
  async (address) => {
    const error = await fetchFrom(`https://${secure}`, { HTTPS_PROXY: address }).catch((cause) => cause);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^HTTPS_PROXY must be an address/);
    expect(error.message).not.toContain('secret');
  },
);

const socks = `socks5://analyst:secret@${proxy}`;

it.each([
  { HTTPS_PROXY: socks },
  { HTTP_PROXY: socks, NO_PROXY: 'mirror.example, 127.0.0.1' },
  { HTTP_PROXY: socks, NO_PROXY: plain },
  { HTTP_PROXY: socks, HTTPS_PROXY: socks, NO_PROXY: '*' },
])('a SOCKS proxy that does not apply is passed over (%#)', async (variables) => {
  expect((await fetchFrom(`http://${plain}`, variables)).rows).toBe(73);
  expect(state.asked).toEqual([]);
});

const redirecting = await listening(
  createServer((request, response) =>
    response.writeHead(302, { location: `http://${plain}${request.url}` }).end(),
  ),
);

it.each([
  [`http://${plain}`, { HTTP_PROXY: socks, NO_PROXY: '27.0.0.1,127.0.0.1:1' }, 'HTTP_PROXY'],
  [`http://${redirecting}`, { HTTP_PROXY: socks, NO_PROXY: redirecting }, 'HTTP_PROXY'],
  [`https://${secure}`, { HTTP_PROXY: socks }, 'HTTP_PROXY'],
  [`https://${secure}`, { HTTP_PROXY: proxy, https_proxy: socks }, 'https_proxy'],
])('a SOCKS proxy that applies is refused, and never bypassed (%#)', async (url, variables, name) => {
  const error = await fetchFrom(url, variables).catch((cause) => cause);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(new RegExp(`^${name} .*SOCKS is not supported`));
  expect(error.message).not.toContain('secret');
  expect(state.asked).toEqual([]);
});
