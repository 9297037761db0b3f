import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { messageOf, RunError } from '../core/validation/errors.js';
import { WORK_TIMEOUT_MS } from './limits.js';
import { refusal, type Reply } from './replies.js';

const UPLOAD_TIMEOUT_MS = 30_000;
const SILENCE_WHILE_DRAINING_MS = 5000;
const MAX_CONNECTIONS = 1024;

export interface Listener {
  readonly port: number;
  /** Takes no new connection, and waits for the requests under way, but not for a client that has stalled. */
  readonly drain: () => Promise<void>;
}

export async function listen(
  route: (request: IncomingMessage, gone: AbortSignal) => Promise<Reply>,
  host: string,
  port: number,
): Promise<Listener> {
  const server = createServer(
    {
      requestTimeout: UPLOAD_TIMEOUT_MS,
      headersTimeout: UPLOAD_TIMEOUT_MS,
      connectionsCheckingInterval: 2000,
    },
    (request, response) => {
      const gone = new AbortController();
      response.on('close', () => gone.abort());
      // Node closes a silent connection unless there is a listener. A client may be silent while it waits for us.
      response.on('timeout', () => {
        if (!request.complete || response.writableEnded) request.socket.destroy();
      });
      void route(request, gone.signal)
        .catch((error: unknown) => refusal(500, messageOf(error)))
        .then(({ status, body, headers }) => {
          const lastWord = server.listening ? {} : { connection: 'close' };
          response.writeHead(status, {
            'content-type': 'application/json',
            'content-length': Buffer.byteLength(body),
            'x-content-type-options': 'nosniff',
            ...headers,
            ...lastWord,
          });
          response.end(body);
        });
    },
  );
  server.maxConnections = MAX_CONNECTIONS;
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
    throw new RunError(`cannot listen on ${host}:${port}: ${messageOf(cause)}`);
  });

  return {
    port: (server.address() as AddressInfo).port,
    drain: async () => {
      // Closing a server turns off its time limits on uploads.
      sockets.forEach((socket) => socket.setTimeout(SILENCE_WHILE_DRAINING_MS));
      const deadline = setTimeout(() => server.closeAllConnections(), WORK_TIMEOUT_MS);
      await once(server.close(), 'close');
      clearTimeout(deadline);
    },
  };
}
