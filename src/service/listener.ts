import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { messageOf, RunError, type SunstackError } from '../core/validation/errors.js';
import { attempt } from '../effects/attempt.js';
import { WORK_TIMEOUT_MS } from './limits.js';
import { refusal, type Reply } from './replies.js';

const UPLOAD_TIMEOUT_MS = 30_000;
const SILENCE_WHILE_DRAINING_MS = 5000;
const MAX_CONNECTIONS = 1024;

type RequestRouter = (request: IncomingMessage, gone: AbortSignal) => Promise<Reply>;

function serverFor(route: RequestRouter): Server {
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
          response.writeHead(status, {
            'content-type': 'application/json',
            'content-length': Buffer.byteLength(body),
            'x-content-type-options': 'nosniff',
            ...headers,
            ...(server.listening ? {} : { connection: 'close' }),
          });
          response.end(body);
        });
    },
  );
  server.maxConnections = MAX_CONNECTIONS;
  return server;
}

/** Takes no new connection, and waits for the requests under way, but not for a client that has stalled. */
async function drain(server: Server, sockets: ReadonlySet<Socket>): Promise<void> {
  // Closing a server turns off its time limits on uploads.
  sockets.forEach((socket) => socket.setTimeout(SILENCE_WHILE_DRAINING_MS));
  const deadline = setTimeout(() => server.closeAllConnections(), WORK_TIMEOUT_MS);
  await once(server.close(), 'close');
  clearTimeout(deadline);
}

/** Listens until the scope closes, and then drains. Gives the port, which the system chooses if `port` is 0. */
export const listen = (
  route: RequestRouter,
  host: string,
  port: number,
): Effect.Effect<number, SunstackError, Scope.Scope> =>
  Effect.gen(function* () {
    const server = serverFor(route);
    const sockets = new Set<Socket>();
    server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
    const listening = yield* attempt(() => once(server.listen(port, host), 'listening'));
    yield* Effect.tryPromise({
      try: () => listening,
      catch: (cause) => new RunError(`cannot listen on ${host}:${port}: ${messageOf(cause)}`),
    });
    yield* Effect.addFinalizer(() => Effect.promise(() => drain(server, sockets)));
    return (server.address() as AddressInfo).port;
  }).pipe(Effect.uninterruptible);
