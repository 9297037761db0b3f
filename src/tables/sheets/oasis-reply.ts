import { InputError } from '../../core/validation/errors.js';
import { unzip } from './archive.js';
import { readOasisXml } from './oasis-xml.js';
import { isZip } from './open-sheets.js';
import { newUnzipAllowance } from './unzip-allowance.js';

/** A query that is `not ready` may be answered later. One that is `refused` never will be. */
export type OasisReply =
  | { readonly kind: 'data' | 'no data' | 'too long' }
  | { readonly kind: 'not ready' | 'refused'; readonly reason: string };

const REPLIES_BY_ERROR_CODE: Readonly<Record<number, OasisReply | undefined>> = {
  1000: { kind: 'no data' },
  1004: { kind: 'too long' },
  1015: { kind: 'not ready', reason: 'it is still processing the query' },
};

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

function replyInZip(zip: Uint8Array): OasisReply {
  const members = Object.entries(unzip('the reply', zip, newUnzipAllowance()));
  for (const [name, member] of members) {
    const error = name.toLowerCase().endsWith('.xml') ? readOasisXml(name, textOf(member)).error : undefined;
    if (error === undefined) continue;
    const reason = `OASIS error ${error.code}: ${error.description}`;
    return REPLIES_BY_ERROR_CODE[error.code] ?? { kind: 'refused', reason };
  }
  const isOnlyHeader = ([name, member]: [string, Uint8Array]): boolean =>
    name.toLowerCase().endsWith('.csv') && !textOf(member).trim().includes('\n');
  return { kind: members.every(isOnlyHeader) ? 'no data' : 'data' };
}

/** OASIS sends its errors as HTTP 200: XML inside the zip, or a page of text in place of it. */
export function readOasisReply(body: Uint8Array): OasisReply {
  if (!isZip(body)) {
    const words = textOf(body.subarray(0, 2000))
      .replace(/<[^>]*>|\s+/g, ' ')
      .trim();
    return { kind: 'not ready', reason: `it sent a page in place of data ("${words.slice(0, 120)}")` };
  }
  try {
    return replyInZip(body);
  } catch (cause) {
    // A damaged reply may come whole next time.
    if (cause instanceof InputError) return { kind: 'not ready', reason: cause.message };
    throw cause;
  }
}
