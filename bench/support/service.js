import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** The built service on a free loopback port. `stop` gives its exit status. */
export async function startService() {
  const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
  const service = spawn(process.execPath, [main, 'serve', '--port', '0']);
  const exited = once(service, 'exit');
  const [url] = /http\S+/.exec(await once(service.stderr, 'data'));
  return {
    url,
    memoryMb: () =>
      Math.round(execFileSync('ps', ['-o', 'rss=', '-p', String(service.pid)], { encoding: 'utf8' }) / 1024),
    stop: async () => {
      service.kill('SIGTERM');
      return (await exited)[0];
    },
  };
}
