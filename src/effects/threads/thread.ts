import { setTimeout as sleep } from 'node:timers/promises';
import { Worker, type MessagePort } from 'node:worker_threads';
import { declineTelemetry } from '../onnx/telemetry.js';
import { blockUntilClear, newGate, shutGate, type NativeGate } from './native-gate.js';

/** What a thread finds in `workerData`. */
export interface ThreadData<Data> {
  readonly setup: Data;
  readonly gate: NativeGate;
}

export interface Thread {
  readonly worker: Worker;
  /** Ends the thread at once, or as soon as it is out of native code. */
  readonly end: () => Promise<void>;
}

/** A native call takes milliseconds. One that takes this long is stuck, and is not waited for. */
const NATIVE_CALL_TIMEOUT_MS = 10_000;

const liveGates = new Set<NativeGate>();

/** `process.exit` and an uncaught error terminate every thread as soon as the exit listeners return. */
function clearAllGates(): void {
  liveGates.forEach(shutGate);
  liveGates.forEach((gate) => blockUntilClear(gate, NATIVE_CALL_TIMEOUT_MS));
}

/** A worker thread that is never terminated behind its gate, even when the process exits. */
export function startThread(file: URL, setup: unknown, transferList: MessagePort[] = []): Thread {
  declineTelemetry();
  const gate = newGate();
  const workerData: ThreadData<unknown> = { setup, gate };
  // A loader hook of the parent's, such as a test runner's, is not wanted in a thread that runs built code.
  // A user's rules may read the command line.
  const worker = new Worker(file, { workerData, transferList, execArgv: [], argv: process.argv.slice(2) });
  if (liveGates.add(gate).size === 1) process.on('exit', clearAllGates);
  const exited = new Promise<void>((resolve) =>
    worker.once('exit', () => {
      liveGates.delete(gate);
      if (liveGates.size === 0) process.off('exit', clearAllGates);
      resolve();
    }),
  );
  return {
    worker,
    end: async () => {
      if (shutGate(gate)) void worker.terminate();
      await Promise.race([exited, sleep(NATIVE_CALL_TIMEOUT_MS, undefined, { ref: false })]);
      worker.unref();
    },
  };
}
