import type { Readable } from 'node:stream';
import type { Limits } from './limits.js';

export type Upload =
  | { readonly kind: 'whole'; readonly body: Uint8Array; readonly release: () => void }
  | { readonly kind: 'tooLarge' | 'noRoom' | 'brokenOff' };

type Fault = Exclude<Upload['kind'], 'whole'>;

/**
 * Reads bodies into at most `maxHeldBytes` in all. A body takes room only as it arrives, and keeps it until it is
 * released. When room runs out, the unfinished uploads that have been silent longest lose theirs.
 */
export function bodyStore({
  maxBodyBytes,
  maxHeldBytes,
}: Pick<Limits, 'maxBodyBytes' | 'maxHeldBytes'>): (
  request: Readable,
  declaredBytes: number,
) => Promise<Upload> {
  let heldBytes = 0;
  /** The way to drop each upload that holds room and is unfinished. The longest silent is first. */
  const unfinished = new Set<(fault: Fault) => void>();

  return (request, declaredBytes) =>
    new Promise((resolve) => {
      // One buffer, since a list of tiny pieces would take many times the memory of their bytes.
      let buffer = Buffer.alloc(0);
      let size = 0;
      const release = (): void => {
        heldBytes -= buffer.length;
        buffer = Buffer.alloc(0);
      };
      // The stream keeps flowing, so the rest of a dropped body is thrown away and the client can hear why.
      const finish = (upload: Upload): void => {
        unfinished.delete(drop);
        request.off('data', onPiece).off('end', onEnd).off('close', onClose);
        resolve(upload);
      };
      const drop = (kind: Fault): void => {
        release();
        finish({ kind });
      };
      const onPiece = (piece: Buffer): void => {
        const needed = size + piece.length;
        if (needed > maxBodyBytes) return drop('tooLarge');
        unfinished.delete(drop);
        if (needed > buffer.length) {
          const capacity = Math.max(needed, Math.min(2 * buffer.length, declaredBytes));
          const fits = (): boolean => heldBytes + capacity - buffer.length <= maxHeldBytes;
          for (const dropOther of unfinished) if (!fits()) dropOther('noRoom');
          if (!fits()) return drop('noRoom');
          heldBytes += capacity - buffer.length;
          buffer = Buffer.concat([buffer], capacity);
        }
        size += piece.copy(buffer, size);
        unfinished.add(drop);
      };
      const onEnd = (): void => finish({ kind: 'whole', body: buffer.subarray(0, size), release });
      const onClose = (): void => drop('brokenOff');
      request.on('data', onPiece).on('end', onEnd).on('close', onClose);
    });
}
