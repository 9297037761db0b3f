import { MEGABYTE } from '../../core/validation/bytes.js';

export const MAX_UNZIPPED_BYTES = 500 * MEGABYTE;

/** What is left of the limit on unzipped size. Archives within archives draw on one allowance. */
export interface UnzipAllowance {
  bytes: number;
}

export const newUnzipAllowance = (): UnzipAllowance => ({ bytes: MAX_UNZIPPED_BYTES });
