import type { LedgerVerdict } from '../market/audit.js';
import type { Interval } from '../market/interval.js';
import type { Breach, LawName } from '../market/laws.js';
import type { TradedInterval } from '../market/trading.js';
import type { Design } from '../plant/design.js';
import type { Plant } from '../plant/plant.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Result } from './result.js';

export const VERIFICATION_FORMAT_VERSION = 1;

export interface Audit {
  readonly formatVersion: number;
  readonly holds: boolean;
  readonly ledger: string;
  readonly rows: number;
  readonly design: Design;
  readonly scenario: Scenario;
  readonly tolerance: number;
  readonly laws: readonly LedgerVerdict[];
}

export interface Counterexample extends Interval, Partial<Pick<TradedInterval, 'commitment' | 'offer'>> {
  readonly plant: Plant;
  /** Present when the interval is one of a generated run of days. */
  readonly timestamp?: string;
  readonly breaches: readonly Breach[];
}

export interface LawVerdict {
  readonly law: LawName;
  readonly coupling: Scenario['coupling'];
  readonly holds: boolean;
  readonly counterexample?: Counterexample;
}

export interface Verification {
  readonly formatVersion: number;
  readonly holds: boolean;
  readonly rules: string;
  readonly cases: number;
  readonly seed: number;
  /** Present when the cases were kept within one scenario or design. */
  readonly scenario?: Scenario;
  readonly design?: Design;
  readonly laws: readonly LawVerdict[];
}

/** The timing law, tried on a policy. Its `cases` are runs of days. */
export interface TimingVerification extends Omit<Required<Verification>, 'laws'> {
  readonly policy: Result['policy'];
  /** The first bid that moved. */
  readonly breach?: Breach;
}
