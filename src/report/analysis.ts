import type { Design } from '../core/design.js';
import type { ProjectFinance } from '../core/finance.js';
import type { Channel } from '../core/series.js';

/** Yearly net profit with one assumption lowered and raised by `change`, the design and policy staying as they are. */
export interface Sensitivity {
  readonly assumption: string;
  readonly change: number;
  readonly lower: number;
  readonly higher: number;
}

/** Yearly net profit over resampled years. These are percentiles: `p10` is the low case, which lenders call P90. */
export interface Risk {
  readonly p10: number;
  readonly p50: number;
  readonly p90: number;
  readonly worstFifth: number;
  readonly netProfits: readonly number[];
  /** How many years of data they are drawn from, and the files' names. Results stored by Sunstack 0.1 lack both. */
  readonly realYears?: number;
  readonly data?: readonly string[];
}

export interface MapCell {
  readonly design: Design;
  readonly netProfit: number;
  readonly inTrainedRange: boolean;
}

/** Mean absolute errors, in each channel's own unit. */
export type ForecastError = Readonly<
  Record<Channel, { readonly model: number; readonly persistence: number }>
>;

/** The hours behind `sensitivity` and `finance`: all that training never saw, or else all. Each counts once. */
export interface BasisHours {
  /** The names of the files that they come from. */
  readonly data: readonly string[];
  readonly hours: number;
  readonly seenInTraining: boolean;
  /** The share of the calendar that they cover. */
  readonly yearShare: number;
  /** Yearly, over these hours. */
  readonly netProfit: number;
}

export interface Analysis {
  /** The place in `results` of the file that gives most of `basisHours`. */
  readonly basis: number;
  /** Results stored by Sunstack 0.1 lack it, and rest on the `basis` file alone. */
  readonly basisHours?: BasisHours;
  /** The assumption that matters most comes first. */
  readonly sensitivity: readonly Sensitivity[];
  readonly finance: ProjectFinance;
  /** Absent unless the data covers every season. */
  readonly risk?: Risk;
  /** Each of two sizes against the battery's energy. */
  readonly map?: Readonly<Record<'pvMw' | 'batteryMw', readonly MapCell[]>>;
  /** The names of the files behind `map`: those seen in training, or else all. Where it is absent, the first. */
  readonly mapData?: readonly string[];
  /** One for each data file. */
  readonly forecastErrors?: readonly ForecastError[];
}
