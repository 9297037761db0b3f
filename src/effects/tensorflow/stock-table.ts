import * as tf from '@tensorflow/tfjs-core';
import type { KeptTable } from '../../core/learning/training/tensors.js';

/** A kept table on stock kernels. Its numbers cross to or from the device only when the other side asks for them. */
export interface StockTable extends KeptTable {
  readonly whole: () => tf.Tensor;
  readonly ofStep: (step: number) => tf.Tensor;
  readonly run: (start: number, rows: number, columns: number) => tf.Tensor;
  /** Takes over a kept tensor: all rows, or those of one step. */
  readonly put: (tensor: tf.Tensor, step?: number) => void;
  readonly free: () => void;
}

const WHOLE = 'whole';

export function stockTable(rows: number, columns: number, steps = 1): StockTable {
  const stepSize = rows * columns;
  const onHost = new Float32Array(steps * stepSize);
  /** What kernels have stored, by step or whole, and the keys of those that the host has not yet seen. */
  const stored = new Map<number | typeof WHOLE, tf.Tensor>();
  const unread = new Set<number | typeof WHOLE>();
  /** Uploads and slices, which last until the table changes. */
  const derived = new Map<string, tf.Tensor>();

  const forget = (tensors: Map<unknown, tf.Tensor>): void => {
    tensors.forEach((tensor) => tensor.dispose());
    tensors.clear();
  };
  const free = (): void => ([stored, derived].forEach(forget), unread.clear());
  const derive = (key: string, make: () => tf.Tensor): tf.Tensor => {
    if (!derived.has(key)) derived.set(key, tf.keep(make()));
    return derived.get(key) as tf.Tensor;
  };

  const read = (): Float32Array => {
    for (const key of unread)
      onHost.set((stored.get(key) as tf.Tensor).dataSync(), key === WHOLE ? 0 : key * stepSize);
    unread.clear();
    return onHost;
  };
  const write = (): Float32Array => (read(), free(), onHost);
  const upload = (start: number, count: number): tf.Tensor =>
    tf.tensor2d(read().slice(start * columns, (start + count) * columns), [count, columns]);

  const whole = (): tf.Tensor =>
    stored.get(WHOLE) ??
    derive(WHOLE, () =>
      stored.size === steps
        ? tf.concat(Array.from({ length: steps }, (_, step) => stored.get(step) as tf.Tensor))
        : upload(0, steps * rows),
    );

  return {
    rows,
    columns,
    steps,
    read,
    write,
    whole,
    free,
    ofStep: (step) =>
      stored.get(step) ??
      (stored.has(WHOLE) ? tf.slice(whole(), [step * rows, 0], [rows, columns]) : upload(step * rows, rows)),
    run: (start, ...shape) =>
      derive([start, ...shape].join(), () =>
        tf.reshape(tf.slice(tf.reshape(whole(), [-1]), start, shape[0] * shape[1]), shape),
      ),
    put: (tensor, step) => {
      if (step === undefined) free();
      else if (stored.has(WHOLE)) write();
      forget(derived);
      stored.get(step ?? WHOLE)?.dispose();
      stored.set(step ?? WHOLE, tensor);
      unread.add(step ?? WHOLE);
    },
  };
}
