// Files are gzipped in Redis. A job's result is JSON there, so its files are in base 64 as well.
import { gunzipSync, gzipSync } from 'node:zlib';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { sha256 } from '../../tables/hash.js';
import type { JobFiles } from './job-queue.js';

const MAX_FILE_BYTES = 500 * MEGABYTE;

export type PackedFiles = Record<string, string>;

export const packFile = (bytes: Uint8Array): Buffer => gzipSync(bytes);

const unpackFile = (bytes: Uint8Array): Uint8Array => gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });

export const packFiles = (files: JobFiles): PackedFiles =>
  Object.fromEntries(
    Object.entries(files).map(([name, bytes]) => [name, packFile(bytes).toString('base64')]),
  );

export const unpackFiles = (packed: PackedFiles): JobFiles =>
  Object.fromEntries(
    Object.entries(packed).map(([name, text]) => [name, unpackFile(Buffer.from(text, 'base64'))]),
  );

export function unpackIfIntact(stored: Uint8Array | null, hash: string): Uint8Array | undefined {
  try {
    const bytes = stored && unpackFile(stored);
    return bytes !== null && sha256(bytes) === hash ? bytes : undefined;
  } catch {
    return undefined;
  }
}
