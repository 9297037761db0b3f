// A ledger read under the other market's scenario would give a false verdict or false money, so it is refused.
import { InputError } from '../../core/validation/errors.js';
import type { DataFile } from '../data-file/data-file.js';
import { OFFER_COLUMN } from '../data-file/offer-column.js';
import { REAL_TIME_COLUMN } from '../data-file/real-time-column.js';

/** The column by which a two-settlement ledger is known. */
export const TRADING_MARK = 'da_energy_mw';

export function checkHourAheadLedger({ path, extras }: DataFile): void {
  if (extras[TRADING_MARK] === undefined) return;
  throw new InputError(
    `${path} is a two-settlement ledger, as it has the column ${TRADING_MARK}, but the scenario is hour-ahead. Give the scenario that it was made under, such as the preset two-settlement.`,
  );
}

/** `needed` are the columns beyond the hour-ahead ledger's that the work reads. */
export function checkTradingLedger(ledger: DataFile, needed: readonly string[]): void {
  const { path, series, extras, offers, realTimeFault } = ledger;
  if (extras[TRADING_MARK] === undefined && offers === undefined) {
    throw new InputError(
      `${path} is an hour-ahead ledger, as it has neither ${TRADING_MARK} nor ${OFFER_COLUMN}, but the scenario is two-settlement. Give the scenario that it was made under.`,
    );
  }
  if (realTimeFault !== undefined) throw new InputError(realTimeFault);
  const columns: Readonly<Record<string, unknown>> = {
    ...extras,
    [REAL_TIME_COLUMN]: series.energyRt,
    [OFFER_COLUMN]: offers,
  };
  const missing = [REAL_TIME_COLUMN, ...needed].filter((name) => columns[name] === undefined);
  if (missing.length > 0)
    throw new InputError(`${path}: missing column ${missing.join(', ')}, which a two-settlement ledger has`);
}
