import { EnvHttpProxyAgent, type Dispatcher } from 'undici';
import { InputError } from '../../core/validation/errors.js';

/** A variable's address, empty when it is not set. One that cannot be used has a fault in its place. */
interface ProxySetting {
  readonly address: string;
  readonly fault?: string;
}

export interface Proxies {
  readonly http: ProxySetting;
  readonly https: ProxySetting;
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

function settingIn(name: string): ProxySetting {
  const value = process.env[name]?.trim() ?? '';
  if (value === '') return { address: '' };
  const address = value.includes('://') ? value : `http://${value}`;
  if (isProxyAddress(address)) return { address };
  // The value may hold a password, so the message leaves it out.
  const fault = /^socks\w*:/i.test(address)
    ? `${name} names a SOCKS proxy, and SOCKS is not supported. Give an http or https proxy, or name the host in NO_PROXY.`
    : `${name} must be an address such as http://proxy.example:3128. Percent-encode any user name and password in it.`;
  return { address: '', fault };
}

export function proxiesFromEnvironment(): Proxies {
  const [http, https] = ['HTTP_PROXY', 'HTTPS_PROXY'].map((name) => settingIn(nameInUse(name)));
  const hasOwnHttps = https.address !== '' || https.fault !== undefined;
  return { http, https: hasOwnHttps ? https : http, noProxy: process.env[nameInUse('NO_PROXY')] ?? '' };
}

/** Reads NO_PROXY as undici does, which offers no way to ask it. */
function isExcluded({ protocol, hostname, port }: URL, noProxy: string): boolean {
  const places = [`.${hostname}`, `.${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  const entries = noProxy.toLowerCase().match(/[^,\s]+/g) ?? [];
  const endings = entries.map((entry) => `.${entry.replace(/^\*?\./, '')}`);
  return noProxy === '*' || endings.some((ending) => places.some((place) => place.endsWith(ending)));
}

/** Refuses a request whose own proxy cannot be used. It is checked as it is sent, since a redirect may change the host. */
export function dispatcherFor({ http, https, noProxy }: Proxies): Dispatcher {
  // Plain http is forwarded and not tunnelled, because many proxies tunnel only to port 443.
  const agent = new EnvHttpProxyAgent({
    httpProxy: http.address,
    httpsProxy: https.address,
    noProxy,
    proxyTunnel: false,
  });
  return agent.compose((dispatch) => (request, handler) => {
    const url = new URL(String(request.origin));
    const { fault } = url.protocol === 'https:' ? https : http;
    if (fault !== undefined && !isExcluded(url, noProxy)) throw new InputError(fault);
    return dispatch(request, handler);
  });
}

/** The HTTP status with which a proxy turned a request down. undici gives it only in the text of an error's cause. */
export function proxyStatusIn(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  const status = /^Proxy [a-z ]+ \((\d{3})\)/i.exec(error.message)?.[1];
  return status === undefined ? proxyStatusIn(error.cause) : Number(status);
}
