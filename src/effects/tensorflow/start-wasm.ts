import type { EventEmitter } from 'node:events';
import * as tf from '@tensorflow/tfjs-core';

const FAILURE_EVENTS = ['uncaughtException', 'unhandledRejection'];
const RETHROWS = /\bthrow (ex|reason)\b/;

/** The back end's loader adds listeners that throw each failure again, which would defeat the host's own. */
async function setBackendQuietly(): Promise<boolean> {
  await import('@tensorflow/tfjs-backend-wasm');
  const host: EventEmitter = process;
  const before = new Set(FAILURE_EVENTS.flatMap((event) => host.listeners(event)));
  const hasStarted = await tf.setBackend('wasm');
  for (const event of FAILURE_EVENTS)
    for (const listener of host.listeners(event))
      if (!before.has(listener) && RETHROWS.test(String(listener))) host.off(event, listener as () => void);
  return hasStarted;
}

let starting: Promise<boolean> | undefined;

/** Selects the WASM back end. Callers share a start that is under way, since a second one would cancel the first. */
export const startWasm = (): Promise<boolean> =>
  (starting ??= setBackendQuietly().finally(() => (starting = undefined)));
