import type { ActivationHours, Interval } from '../../core/market/interval.js';
import { lengthOf } from '../../core/series/series.js';
import type { DataFile } from '../data-file/data-file.js';
import { seriesAsCsv } from '../writers/series-csv.js';

/** The ledger's columns after the data's own, each with how to read it from an interval. */
const LEDGER_READERS = {
  pv_forecast: ({ decision }) => decision.pvForecast,
  h_reserve: ({ outcome }) => outcome.activationHours.reserve,
  h_reg_up: ({ outcome }) => outcome.activationHours.regUp,
  h_reg_down: ({ outcome }) => outcome.activationHours.regDown,
  a_energy: ({ decision }) => decision.action.energy,
  a_reserve: ({ decision }) => decision.action.reserve,
  a_reg_up: ({ decision }) => decision.action.regUp,
  a_reg_down: ({ decision }) => decision.action.regDown,
  a_imbalance: ({ decision }) => decision.action.imbalance,
  a_absorb: ({ decision }) => decision.action.absorb,
  a_swap: ({ decision }) => decision.action.swap,
  bid_energy_mw: ({ bids }) => bids.energyMw,
  bid_reserve_mw: ({ bids }) => bids.reserveMw,
  bid_reg_up_mw: ({ bids }) => bids.regUpMw,
  bid_reg_down_mw: ({ bids }) => bids.regDownMw,
  pv_mw: ({ dispatch }) => dispatch.pvMw,
  charge_mw: ({ dispatch }) => dispatch.chargeMw,
  discharge_mw: ({ dispatch }) => dispatch.dischargeMw,
  poi_mw: ({ dispatch }) => dispatch.poiMw,
  undelivered_up_mw: ({ dispatch }) => dispatch.undeliveredUpMw,
  undelivered_down_mw: ({ dispatch }) => dispatch.undeliveredDownMw,
  activation_charge_mwh: ({ dispatch }) => dispatch.activationChargeMwh,
  activation_discharge_mwh: ({ dispatch }) => dispatch.activationDischargeMwh,
  soc_start: ({ decision }) => decision.soc,
  soc_end: ({ socEnd }) => socEnd,
  energy_usd: ({ money }) => money.energy,
  ancillary_usd: ({ money }) => money.ancillary,
  activation_usd: ({ money }) => money.activation,
  imbalance_usd: ({ money }) => money.imbalance,
  degradation_usd: ({ money }) => money.degradation,
  operating_usd: ({ money }) => money.operating,
} satisfies Record<string, (interval: Interval) => number>;

export type LedgerColumn = keyof typeof LEDGER_READERS;
export const LEDGER_COLUMNS = Object.keys(LEDGER_READERS) as LedgerColumn[];

const DECIMALS = 10;
const ZERO = (0).toFixed(DECIMALS);

/** A tiny negative rounding error would otherwise print as -0.0000000000. */
const ledgerNumber = (value: number): string =>
  Math.abs(value) < 0.5 * 10 ** -DECIMALS ? ZERO : value.toFixed(DECIMALS);

export const activationsIn =
  (columns: Readonly<Record<string, Float64Array>>) =>
  (row: number): ActivationHours => ({
    reserve: columns.h_reserve[row],
    regUp: columns.h_reg_up[row],
    regDown: columns.h_reg_down[row],
  });

export interface Ledger {
  readonly activationHoursAt: (row: number) => ActivationHours;
  readonly record: (row: number, interval: Interval) => void;
  /** The ledger as a data file, as if written and read back but without the rounding. */
  readonly asData: DataFile;
  readonly asCsv: () => Iterable<string>;
}

/** The data columns keep the file's own prices, before any scaling, so that a replay does not scale them twice. */
export function newLedger(data: DataFile): Ledger {
  const { series, synthetic } = data;
  const readers = Object.values(LEDGER_READERS);
  const columns = readers.map(() => new Float64Array(lengthOf(series)));
  const extras = Object.fromEntries(LEDGER_COLUMNS.map((name, index) => [name, columns[index]]));
  return {
    record: (row, interval) => readers.forEach((read, index) => (columns[index][row] = read(interval))),
    activationHoursAt: activationsIn(extras),
    asData: { ...data, extras },
    // The hour-ahead market's ledger has no real-time price, even if its data has.
    asCsv: () => seriesAsCsv({ ...series, energyRt: undefined }, { synthetic, format: ledgerNumber, extras }),
  };
}
