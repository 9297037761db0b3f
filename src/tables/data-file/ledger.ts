import { OPTIONAL_ACTION_DEFAULTS } from '../../core/market/action.js';
import { longestActivationHours } from '../../core/market/activation.js';
import { outcomeAt, type ActivationHours, type Interval } from '../../core/market/interval.js';
import type { AuditedInterval } from '../../core/market/laws.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import { lengthOf, MAX_PV, stepHoursOf, type Series } from '../../core/series/series.js';
import type { Controller } from '../../core/simulation/single-plant.js';
import { decisionOf } from '../../core/simulation/step.js';
import { InputError } from '../../core/validation/errors.js';
import { seriesAsCsv } from './csv-output.js';
import type { DataFile } from './data-file.js';

/** The ledger's columns after the data's own, each with its place in an interval. */
const COLUMNS = {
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

export type LedgerColumn = keyof typeof COLUMNS;
const LEDGER_COLUMNS = Object.keys(COLUMNS) as LedgerColumn[];

const DECIMALS = 10;
const ZERO = (0).toFixed(DECIMALS);

/** Rounding dust below zero would print as -0.0000000000. */
const fixed = (value: number): string =>
  Math.abs(value) < 0.5 * 10 ** -DECIMALS ? ZERO : value.toFixed(DECIMALS);

const activationsIn =
  (columns: Readonly<Record<string, Float64Array>>) =>
  (row: number): ActivationHours => ({
    reserve: columns.h_reserve[row],
    regUp: columns.h_reg_up[row],
    regDown: columns.h_reg_down[row],
  });

export interface Ledger {
  readonly activationHoursAt: (row: number) => ActivationHours;
  readonly record: (row: number, interval: Interval) => void;
  /** As it would be if it were written and read back, without the rounding. */
  readonly asData: DataFile;
  readonly asCsv: () => Iterable<string>;
}

/** The data columns keep the file's own prices, before any scaling, so that a replay does not scale them twice. */
export function newLedger(data: DataFile): Ledger {
  const { series, synthetic } = data;
  const readers = Object.values(COLUMNS);
  const columns = readers.map(() => new Float64Array(lengthOf(series)));
  const extras = Object.fromEntries(LEDGER_COLUMNS.map((name, index) => [name, columns[index]]));
  return {
    record: (row, interval) => readers.forEach((read, index) => (columns[index][row] = read(interval))),
    activationHoursAt: activationsIn(extras),
    asData: { ...data, extras },
    asCsv: () => seriesAsCsv(series, { synthetic, format: fixed, extras }),
  };
}

export const AUDIT_COLUMNS = {
  required: LEDGER_COLUMNS.filter((name) => !/^(a_|pv_forecast)/.test(name)),
  optional: [],
};

export const isLedger = ({ extras }: DataFile): boolean => extras.operating_usd !== undefined;

/** A row of a file that was read with `AUDIT_COLUMNS`. `series` is its data at the prices that were paid. */
export function auditedRow({ extras }: DataFile, series: Series, row: number): AuditedInterval {
  const at = (name: LedgerColumn): number => extras[name]?.[row] ?? NaN;
  return {
    decision: { soc: at('soc_start') },
    outcome: outcomeAt(series, row, {
      reserve: at('h_reserve'),
      regUp: at('h_reg_up'),
      regDown: at('h_reg_down'),
    }),
    bids: {
      energyMw: at('bid_energy_mw'),
      reserveMw: at('bid_reserve_mw'),
      regUpMw: at('bid_reg_up_mw'),
      regDownMw: at('bid_reg_down_mw'),
    },
    dispatch: {
      pvMw: at('pv_mw'),
      chargeMw: at('charge_mw'),
      dischargeMw: at('discharge_mw'),
      poiMw: at('poi_mw'),
      undeliveredUpMw: at('undelivered_up_mw'),
      undeliveredDownMw: at('undelivered_down_mw'),
      activationChargeMwh: at('activation_charge_mwh'),
      activationDischargeMwh: at('activation_discharge_mwh'),
    },
    socEnd: at('soc_end'),
    money: {
      energy: at('energy_usd'),
      ancillary: at('ancillary_usd'),
      activation: at('activation_usd'),
      imbalance: at('imbalance_usd'),
      degradation: at('degradation_usd'),
      operating: at('operating_usd'),
    },
  };
}

const OPTIONAL_COLUMNS: readonly LedgerColumn[] = ['a_absorb', 'a_swap'];

export const REPLAY_COLUMNS = {
  required: LEDGER_COLUMNS.filter(
    (name) => /^(a_|h_|pv_forecast)/.test(name) && !OPTIONAL_COLUMNS.includes(name),
  ),
  optional: OPTIONAL_COLUMNS,
};

/** A limit such as 1/6 h, written to six decimals, can land just above itself. */
const ROUNDING = 1e-6;

/** A column whose every value lies from 0 to `most`. */
function boundedColumn(
  data: DataFile,
  name: LedgerColumn,
  most: number,
  why: string,
  absent = NaN,
  rounding = ROUNDING,
): Float64Array {
  const values = data.extras[name] ?? new Float64Array(lengthOf(data.series)).fill(absent);
  const row = values.findIndex((value) => !(value >= 0 && value <= most + rounding));
  if (row >= 0) {
    throw new InputError(
      `${data.path}, line ${data.lines[row]}, column ${name}: ${values[row]} must be from 0 to ${most}${why}`,
    );
  }
  return values.map((value) => Math.min(value, most));
}

export function recordedActivations(
  data: DataFile,
  scenario: Scenario,
  rounding?: number,
): (row: number) => ActivationHours {
  const longest = longestActivationHours(scenario, stepHoursOf(data.series));
  const hours = (name: LedgerColumn, most: number): Float64Array =>
    boundedColumn(
      data,
      name,
      most,
      " hours: an activation cannot outlast its interval or the service's duration",
      NaN,
      rounding,
    );
  return activationsIn({
    h_reserve: hours('h_reserve', longest.reserve),
    h_reg_up: hours('h_reg_up', longest.regUp),
    h_reg_down: hours('h_reg_down', longest.regDown),
  });
}

/** The decisions held in a file that was read with `REPLAY_COLUMNS`. */
export function recordedController(data: DataFile): Controller {
  const column = (name: LedgerColumn, most: number, why: string, absent?: number): Float64Array =>
    boundedColumn(data, name, most, why, absent);
  const [energy, reserve, regUp, regDown, imbalance] = (
    ['a_energy', 'a_reserve', 'a_reg_up', 'a_reg_down', 'a_imbalance'] as const
  ).map((name) => column(name, 1, ''));
  const absorb = column('a_absorb', 1, '', OPTIONAL_ACTION_DEFAULTS.absorb);
  const swap = column('a_swap', 1, '', OPTIONAL_ACTION_DEFAULTS.swap);
  const pvForecast = column('pv_forecast', MAX_PV, ' MW per MW of array');

  return (row, state) =>
    decisionOf(state, pvForecast[row], {
      energy: energy[row],
      reserve: reserve[row],
      regUp: regUp[row],
      regDown: regDown[row],
      imbalance: imbalance[row],
      absorb: absorb[row],
      swap: swap[row],
    });
}
