import type { Earnings } from '../finance/annual.js';
import type { Design } from '../plant/design.js';
import type { DataDescription } from './data-description.js';
import type { Result } from './result.js';

export const SWEEP_FORMAT_VERSION = 1;

/** Its totals include any day-ahead gain, which is `period.dayAheadGain`. Designs are ranked without that. */
export interface SweepRow extends Earnings {
  readonly design: Design;
  /** The place of its file in the sweep's `data`. */
  readonly dataIndex: number;
  readonly activationSeed?: number;
  /** Absent for a policy that was not trained. */
  readonly inTrainedRange?: boolean;
}

export interface Sweep extends Pick<
  Result,
  'policy' | 'rules' | 'scenario' | 'seed' | 'backEnd' | 'notices' | 'versions'
> {
  readonly formatVersion: number;
  readonly command: 'sweep';
  readonly data: readonly DataDescription[];
  readonly threads: number;
  /** By data file, then by draw, then by design. */
  readonly rows: readonly SweepRow[];
}
