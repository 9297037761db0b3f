import { afterAll } from 'vitest';
import { start } from '../../support/files.js';

const running = [];
afterAll(() => running.forEach((child) => child.kill('SIGKILL')));

/** Starts the built service on a free loopback port, for one test file, and gives its address. */
export function serving(env = {}) {
  const { child, done } = start(['serve', '--port', '0', '--jobs', '1'], {
    env: { ...process.env, SUNSTACK_TOKEN: undefined, ...env },
  });
  running.push(child);
  return new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => {
      const [, url] = / at (http\S+)/.exec(text) ?? [];
      if (url) resolve(url);
    });
    done.then(({ stderr }) => reject(new Error(stderr)));
  });
}
