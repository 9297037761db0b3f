export interface Limits {
  readonly maxBodyBytes: number;
  /** Memory for bodies that are being read, waiting or running, for evaluation and for bids each. */
  readonly maxHeldBytes: number;
  readonly maxDesigns: number;
  /** Designs × rows in one request. */
  readonly maxPlantIntervals: number;
  /** Whole requests that are waiting or running, for evaluation and for bids each. */
  readonly maxQueue: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxBodyBytes: 10_000_000,
  maxHeldBytes: 64_000_000,
  maxDesigns: 1000,
  maxPlantIntervals: 10_000_000,
  maxQueue: 64,
};

/** An ordinary bid is smaller, even with a week of five-minute history in its state. */
export const LARGE_BID_BYTES = 500_000;

export const WORK_TIMEOUT_MS = 120_000;
