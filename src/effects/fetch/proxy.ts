import { EnvHttpProxyAgent, type Dispatcher } from 'undici';
import { InputError } from '../errors.js';

/** The environment's proxy settings. Each is empty when it is not set. */
export interface Proxies {
  readonly httpProxy: string;
  readonly httpsProxy: string;
  readonly noProxy: string;
}

/** The lower-case name wins, as it does for curl. An empty variable counts as unset. */
const nameInUse = (name: string): string => (process.env[name.toLowerCase()] ? name.toLowerCase() : name);

function isProxyAddress(address: string): boolean {
  try {
    const { protocol, username, password } = new URL(address);
    // This throws on a bare %.
    decodeURIComponent(`${username}:${password}`);
    return ['http:', 'https:'].includes(protocol);
  } catch {
    return false;
  }
}

function addressIn(name: string): string {
  const value = process.env[name]?.trim() ?? '';
  if (value === '') return '';
  const address = value.includes('://') ? value : `http://${value}`;
  // The value may hold a password, so the message leaves it out.
  if (!isProxyAddress(address))
    throw new InputError(
      `${name} must be an address such as http://proxy.example:3128. Percent-encode any user name and password in it.`,
    );
  return address;
}

export const proxiesFromEnvironment = (): Proxies => ({
  httpProxy: addressIn(nameInUse('HTTP_PROXY')),
  httpsProxy: addressIn(nameInUse('HTTPS_PROXY')),
  noProxy: process.env[nameInUse('NO_PROXY')] ?? '',
});

/** Plain http is forwarded and not tunnelled, because many proxies tunnel only to port 443. */
export const dispatcherFor = (proxies: Proxies): Dispatcher =>
  new EnvHttpProxyAgent({ ...proxies, proxyTunnel: false });

/** The HTTP status with which a proxy turned a request down. undici gives it only in the text of an error's cause. */
export function proxyStatusIn(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  const status = /^Proxy [a-z ]+ \((\d{3})\)/i.exec(error.message)?.[1];
  return status === undefined ? proxyStatusIn(error.cause) : Number(status);
}
