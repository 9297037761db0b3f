import { ACTION_SIZE } from '../../market/action.js';

/** Where each part of a transition lies. The market's context is looked up by row, not stored. */
export const TRANSITION = {
  row: 0,
  soc: 1,
  nextSoc: 2,
  reward: 3,
  design: 4,
  action: 7,
  size: 7 + ACTION_SIZE,
} as const;

export interface ReplayBuffer {
  readonly values: Float32Array;
  /** Transitions ever added. The newest overwrite the oldest. */
  readonly added: number;
}

export const newReplayBuffer = (capacity: number): ReplayBuffer => ({
  values: new Float32Array(capacity * TRANSITION.size),
  added: 0,
});

export const transitionsIn = ({ values, added }: ReplayBuffer): number =>
  Math.min(added, values.length / TRANSITION.size);

/** Writes into the buffer that it is given, which is too large to copy: the old `ReplayBuffer` must not be used again. */
export function addTransitions({ values, added }: ReplayBuffer, transitions: Float32Array): ReplayBuffer {
  for (let done = 0; done < transitions.length;) {
    const at = (added * TRANSITION.size + done) % values.length;
    const piece = transitions.subarray(done, done + values.length - at);
    values.set(piece, at);
    done += piece.length;
  }
  return { values, added: added + transitions.length / TRANSITION.size };
}
