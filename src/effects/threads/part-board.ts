// How training threads hand out the parts of a request: whoever is free takes the next. So one that is slow to start,
// or that shares its core, holds up nobody.
import type { MessagePort } from 'node:worker_threads';
import type { WorkPart } from '../../core/learning/training/parallel.js';
import type { SentRules } from './thread-rules.js';

/** Counters in shared memory, at the places in `SLOT`. */
export type PartBoard = Int32Array;

/** `ready` is followed by one place for each further thread. */
export const SLOT = { nextPart: 0, posted: 1, answered: 2, ready: 3 } as const;

export const newBoard = (workers: number): PartBoard =>
  new Int32Array(new SharedArrayBuffer((SLOT.ready + workers) * Int32Array.BYTES_PER_ELEMENT));

export interface TrainingThreadSetup {
  readonly board: PartBoard;
  readonly port: MessagePort;
  readonly index: number;
  readonly rules: SentRules;
}

export type TrainingMessage =
  | { readonly opened: number; readonly name: string; readonly setup: unknown }
  | {
      readonly opened: number;
      readonly round: number;
      readonly request: unknown;
      readonly parts: readonly WorkPart[];
    };

export interface PartAnswer {
  readonly round: number;
  readonly part: number;
  readonly answer: unknown;
}

/** The low bits of `nextPart` count parts, and the rest name the round, so a late thread takes none of the next. */
const PART_BITS = 8;

export const openRound = (board: PartBoard, round: number): void =>
  void Atomics.store(board, SLOT.nextPart, round << PART_BITS);

/** The next part that nobody has taken, if there is one. */
export function takePart(board: PartBoard, round: number, parts: number): number | undefined {
  for (;;) {
    const next = Atomics.load(board, SLOT.nextPart);
    const part = next - (round << PART_BITS);
    if (part < 0 || part >= parts) return undefined;
    if (Atomics.compareExchange(board, SLOT.nextPart, next, next + 1) === next) return part;
  }
}

export function announce(board: PartBoard, slot: number): void {
  Atomics.add(board, slot, 1);
  Atomics.notify(board, slot);
}

/** Most waits are shorter than waking a sleeping thread takes, so it stays awake this long first. */
const AWAKE_MS = 1;

/** Blocks until a counter is no longer `seen`. False if the time ran out. */
export function waitForChange(board: PartBoard, slot: number, seen: number, timeoutMs = Infinity): boolean {
  const sleepAtMs = performance.now() + AWAKE_MS;
  while (performance.now() < sleepAtMs) if (Atomics.load(board, slot) !== seen) return true;
  return Atomics.wait(board, slot, seen, timeoutMs) !== 'timed-out';
}
