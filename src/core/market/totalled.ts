// Apart from `money.ts`, so that the rules load without fp-ts, and each thread that plays them starts sooner.
import type { Money } from './money.js';

/** Completes the parts with their total. */
export const totalled = (parts: Omit<Money, 'operating'>): Money => ({
  energy: parts.energy,
  ancillary: parts.ancillary,
  activation: parts.activation,
  imbalance: parts.imbalance,
  degradation: parts.degradation,
  operating: parts.energy + parts.ancillary + parts.activation - parts.imbalance - parts.degradation,
});
