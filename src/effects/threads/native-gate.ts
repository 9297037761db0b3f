// onnxruntime-node aborts the whole process if its thread is terminated inside it. So a worker thread goes into it
// through a gate, and the thread's parent shuts the gate before it ends the thread.

/** One number in shared memory: `SHUT`, plus `CALL` for each call under way. */
export type NativeGate = Int32Array;

const SHUT = 1;
const CALL = 2;

export const newGate = (): NativeGate => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

/** True if the thread may be terminated. If not, it is in a call, and ends itself when that returns. */
export const shutGate = (gate: NativeGate): boolean => Atomics.or(gate, 0, SHUT) < CALL;

/** Blocks until no call is under way behind a shut gate. */
export function blockUntilClear(gate: NativeGate, timeoutMs: number): void {
  let state: number;
  while ((state = Atomics.load(gate, 0)) >= CALL)
    if (Atomics.wait(gate, 0, state, timeoutMs) === 'timed-out') return;
}

/** Makes a native call on a worker thread. Once the gate is shut, the call is not made and never settles. */
export async function throughGate<T>(gate: NativeGate, call: () => Promise<T>): Promise<T> {
  const isShut = (Atomics.add(gate, 0, CALL) & SHUT) !== 0;
  try {
    if (!isShut) return await call();
  } finally {
    if (Atomics.sub(gate, 0, CALL) === CALL + SHUT) {
      Atomics.notify(gate, 0);
      // On a worker thread this ends the thread alone.
      process.exit();
    }
  }
  return new Promise(() => undefined);
}
