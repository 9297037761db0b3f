import { OPTIONAL_ACTION_DEFAULTS } from '../../core/market/action.js';
import { longestActivationHours } from '../../core/market/activation.js';
import type { ActivationHours } from '../../core/market/interval.js';
import { isTwoSettlement, type Scenario } from '../../core/scenario/scenario.js';
import { lengthOf, MAX_PV, stepHoursOf } from '../../core/series/series.js';
import type { Controller } from '../../core/simulation/single-plant.js';
import { decisionOf } from '../../core/simulation/step.js';
import { InputError } from '../../core/validation/errors.js';
import type { DataFile, ReadOptions } from '../data-file/data-file.js';
import { OFFER_COLUMN } from '../data-file/offer-column.js';
import { checkHourAheadLedger, TRADING_MARK } from './ledger-market.js';
import { activationsIn, LEDGER_COLUMNS, type LedgerColumn } from './ledger.js';

const OPTIONAL_COLUMNS: readonly LedgerColumn[] = ['a_absorb', 'a_swap'];

const REPLAY_COLUMNS = {
  required: LEDGER_COLUMNS.filter(
    (name) => /^(a_|h_|pv_forecast)/.test(name) && !OPTIONAL_COLUMNS.includes(name),
  ),
  optional: OPTIONAL_COLUMNS,
};

/** What a two-settlement replay reads as well. */
export const TRADING_REPLAY_COLUMNS: readonly string[] = [
  'da_energy_mw',
  'da_pv_forecast',
  'bid_reserve_mw',
  'bid_reg_up_mw',
  'bid_reg_down_mw',
  OFFER_COLUMN,
];

export const replayColumnsFor = (scenario: Scenario): ReadOptions['extraColumns'] => ({
  required: REPLAY_COLUMNS.required,
  optional: [
    ...REPLAY_COLUMNS.optional,
    ...(isTwoSettlement(scenario) ? TRADING_REPLAY_COLUMNS : [TRADING_MARK]),
  ],
});

/** A limit such as 1/6 h, written to six decimals, can land just above itself. */
export const ROUNDING_TOLERANCE = 1e-6;

/** Reads a column, and throws unless every value is from 0 to `most`. `absent` fills a column that the file lacks. */
export function boundedColumn(
  data: DataFile,
  name: LedgerColumn,
  most: number,
  why: string,
  absent = NaN,
  rounding = ROUNDING_TOLERANCE,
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

/** The decisions held in a file that was read with `replayColumnsFor`. */
export function recordedController(data: DataFile): Controller {
  checkHourAheadLedger(data);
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
