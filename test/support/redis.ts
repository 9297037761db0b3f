import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export const saying = (stream, text) =>
  new Promise((resolve) => {
    let heard = '';
    stream.on('data', (piece) => (heard += piece).includes(text) && resolve(heard));
  });

/** A server on loopback that saves nothing, so it restarts empty. */
export async function startRedis(port: number, folder: string) {
  const server = spawn(
    'redis-server',
    ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--requirepass', 'secret'],
    { cwd: folder },
  );
  await Promise.race([
    saying(server.stdout, 'Ready to accept'),
    once(server, 'exit').then(() => Promise.reject(new Error('redis-server did not start'))),
  ]);
  return { server, address: `redis://:secret@127.0.0.1:${port}` };
}
