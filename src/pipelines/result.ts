import type { Design } from '../core/design.js';
import type { Annual } from '../core/economics.js';
import type { EnergyFlows } from '../core/energy-flows.js';
import type { Action } from '../core/interval.js';
import type { LawName } from '../core/laws.js';
import type { TrainingSettings } from '../core/learning/training-settings.js';
import type { Money } from '../core/money.js';
import type { PvBacking } from '../core/planning/operation.js';
import type { Scenario } from '../core/scenario.js';
import { MOST_SEEN_SHARE_OF_UNSEEN, seenShareOf } from '../core/seen-hours.js';
import { hoursOf, lengthOf, timestampAt } from '../core/series.js';
import type { TrainingPeriod } from '../core/training-period.js';
import type { BackEnd } from '../effects/device.js';
import { VERSION } from '../effects/package.js';
import type { DataFile } from '../effects/tables/data-file.js';
import type { Analysis } from '../report/analysis.js';

export const RESULT_FORMAT_VERSION = 1;

export interface Earnings {
  /** Over the file's own hours. */
  readonly period: Money;
  readonly annual: Annual;
}

export interface DataDescription {
  readonly data: string;
  readonly sha256: string;
  readonly synthetic: boolean;
  /** Whether more than a twentieth of its hours were. */
  readonly seenInTraining: boolean;
  /** The share of its hours that training saw. Results stored by Sunstack 0.1 lack it. */
  readonly seenShare?: number;
  readonly hours: number;
  /** The starts of the first and last intervals. */
  readonly from: string;
  readonly to: string;
  readonly stepMinutes: number;
}

const describeSeen = (seenShare: number): Pick<DataDescription, 'seenInTraining' | 'seenShare'> => ({
  seenInTraining: seenShare > MOST_SEEN_SHARE_OF_UNSEEN,
  seenShare,
});

export const describeData = (
  { name, sha256, synthetic, series }: DataFile,
  trainedOn: readonly TrainingPeriod[],
): DataDescription => ({
  data: name,
  sha256,
  synthetic,
  ...describeSeen(seenShareOf(series, trainedOn)),
  hours: hoursOf(series),
  from: timestampAt(series, 0),
  to: timestampAt(series, lengthOf(series) - 1),
  stepMinutes: series.stepMinutes,
});

/** Shares are of operating revenue, and null where the bound leaves nothing to share. */
export interface Contender extends Earnings {
  readonly shareOfBound: number | null;
  /** Of the part of the bound that lies above plain solar. */
  readonly shareAboveSolar: number | null;
}

export interface Benchmarks {
  /** The same array with no battery and no services. It curtails when it expects a negative price. */
  readonly solar: Contender;
  /** Chosen with hindsight, on these very hours. */
  readonly constant: Contender & { readonly action: Action };
  readonly mpc: Contender;
  readonly policy: Contender;
  readonly bound: Contender;
}

/** The best plant with no battery, sized with hindsight on one file. It sells energy and regulation. */
export interface SolarOnly extends Earnings {
  readonly design: Design;
  /** The sized plant's yearly net profit, less this one's. */
  readonly batteryGain: number;
  /** Null when the sized plant has no battery. */
  readonly batteryPaidForItself: boolean | null;
}

export interface DataResult extends DataDescription, Earnings {
  /** Energy in the battery at the end, less that at the start. No money is counted for it. */
  readonly storedEnergyChangeMwh: number;
  readonly flows?: EnergyFlows;
  /** The number of intervals that break each law; laws that hold throughout are left out. */
  readonly lawBreaches?: Readonly<Partial<Record<LawName, number>>>;
  /** A constant policy on the same plant and hours. */
  readonly constant?: Earnings & { readonly action: Action };
  readonly benchmarks?: Benchmarks;
  /** Given by `size`. */
  readonly solarOnly?: SolarOnly;
  /** The ledger's file name within the run folder. */
  readonly ledger?: string;
}

export interface Result {
  readonly formatVersion: number;
  readonly command: string;
  readonly design: Design;
  readonly results: readonly DataResult[];
  readonly policy: {
    readonly kind: string;
    readonly learner?: string;
    readonly sha256?: string;
    readonly action?: Action;
    readonly pvBacking?: PvBacking;
    /** When the bound sizes: no design has a yearly net profit above this on the first data file. */
    readonly netProfitCeiling?: number;
  };
  /** The name of the rules that were played; a user's own stand in place of the scenario's. */
  readonly rules: string;
  readonly scenario: Scenario;
  readonly seed: number;
  readonly sampledActivations: boolean;
  readonly training?: TrainingSettings;
  readonly backEnd: { readonly training?: BackEnd; readonly evaluation?: BackEnd };
  /** The measure that the design was chosen by, when it is not the mean. */
  readonly sizedFor?: string;
  /** Present when a report was made. */
  readonly analysis?: Analysis;
  readonly notices: readonly string[];
  readonly versions: { readonly sunstack: string; readonly node: string };
}

export const versions = (): Result['versions'] => ({ sunstack: VERSION, node: process.versions.node });
