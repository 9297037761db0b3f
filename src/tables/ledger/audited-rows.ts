import { outcomeAt } from '../../core/market/interval.js';
import type { AuditedInterval } from '../../core/market/laws.js';
import type { Series } from '../../core/series/series.js';
import type { DataFile } from '../data-file/data-file.js';
import { LEDGER_COLUMNS, type LedgerColumn } from './ledger.js';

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
