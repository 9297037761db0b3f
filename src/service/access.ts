import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { refusal, type Reply } from './replies.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export const isLoopback = (host: string): boolean =>
  host.toLowerCase() === 'localhost' ||
  (isIP(host) !== 0 && LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4'));

const hashOfToken = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Why a request may not be served, if it may not. */
export function refuseAccess({ headers }: IncomingMessage, token: string | undefined): Reply | undefined {
  if (token !== undefined) {
    const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
    return timingSafeEqual(hashOfToken(given), hashOfToken(token))
      ? undefined
      : refusal(401, 'a valid bearer token is needed', { 'www-authenticate': 'Bearer' });
  }
  // A web page can point its own name at the loopback address, but it cannot hide that name.
  const host = (headers.host ?? 'localhost').replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
  return isLoopback(host)
    ? undefined
    : refusal(403, 'without a token, the service answers only to a loopback name');
}
