import { afterAll } from 'vitest';
import { start } from './files.js';

const running = [];
afterAll(() => running.forEach(({ child }) => child.kill('SIGKILL')));

/** Starts the built service on a free loopback port. It lasts for one test file. */
export async function serving(...args) {
  const service = start(['serve', '--port', '0', ...args]);
  running.push(service);
  const url = await new Promise((resolve, reject) => {
    service.child.stderr.on(
      'data',
      (text) => / at (http\S+)/.test(text) && resolve(/ at (http\S+)/.exec(text)[1]),
    );
    service.done.then(({ stderr }) => reject(new Error(stderr)));
  });
  const ask = async (route, body, headers = {}) => {
    const sent = typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body);
    const response = await fetch(url + route, {
      method: body === undefined ? 'GET' : 'POST',
      body: sent,
      headers: { 'content-type': 'application/json', ...headers },
    });
    return { status: response.status, body: await response.json() };
  };
  return { ...service, url, ask };
}
