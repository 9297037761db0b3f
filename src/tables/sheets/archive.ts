import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf } from '../../core/validation/errors.js';
import { MAX_UNZIPPED_BYTES, type UnzipAllowance } from './unzip-allowance.js';
const MAX_MEMBERS = 20_000;

const tooLarge = (source: string): InputError =>
  new InputError(`${source} unzips to more than the limit of ${MAX_UNZIPPED_BYTES / MEGABYTE} MB`);

/** Sizes are checked before anything is unzipped, and no member can grow past the size that it declares. */
export function unzip(
  source: string,
  bytes: Uint8Array,
  allowance: UnzipAllowance,
): Record<string, Uint8Array> {
  try {
    let members = 0;
    const count = ({ originalSize }: { originalSize: number }): boolean => {
      if (++members > MAX_MEMBERS)
        throw new InputError(`${source} has more than the limit of ${MAX_MEMBERS} files`);
      if ((allowance.bytes -= originalSize) < 0) throw tooLarge(source);
      return false;
    };
    unzipSync(bytes, { filter: count });
    return unzipSync(bytes, { filter: ({ name }) => !/\/$|(^|\/)(__MACOSX\/|\.DS_Store$)/.test(name) });
  } catch (cause) {
    throw cause instanceof InputError
      ? cause
      : new InputError(`${source} is a damaged zip or xlsx file (${messageOf(cause)})`);
  }
}

export function gunzip(source: string, bytes: Uint8Array, allowance: UnzipAllowance): Uint8Array {
  try {
    const unzipped = gunzipSync(bytes, { maxOutputLength: Math.max(1, allowance.bytes) });
    allowance.bytes -= unzipped.length;
    return unzipped;
  } catch (cause) {
    throw cause instanceof RangeError
      ? tooLarge(source)
      : new InputError(`${source} is a damaged gzip file (${messageOf(cause)})`);
  }
}
