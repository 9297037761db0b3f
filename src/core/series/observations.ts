import { InputError } from '../validation/errors.js';
import { isRecord } from '../validation/records.js';
import { shown } from '../validation/shown.js';
import { byChannel, CHANNELS, MAX_PRICE_USD, MAX_PV, type Channel } from './series.js';
import { parseInstant } from './time.js';

/** One interval as it turned out. The units are a data file's. */
export interface Observation extends Readonly<Record<Channel, number>> {
  /** When the interval started, in ISO 8601 with an offset. */
  readonly timestamp?: string;
}

/** A data file's own column names are taken too. */
const ALIASES: Partial<Record<Channel, string>> = { regUp: 'reg_up', regDown: 'reg_down' };

export function checkObservation(source: string, given: unknown): Observation {
  if (!isRecord(given)) throw new InputError(`${source} must be an object with ${CHANNELS.join(', ')}`);
  const values = byChannel((channel) => {
    const value = given[channel] ?? given[ALIASES[channel] ?? channel];
    const [least, most] = channel === 'pv' ? [0, MAX_PV] : [-MAX_PRICE_USD, MAX_PRICE_USD];
    if (typeof value === 'number' && value >= least && value <= most) return value;
    throw new InputError(
      `${source}.${channel} must be a number from ${least} to ${most}, not ${shown(value)}`,
    );
  });
  return given.timestamp === undefined
    ? values
    : { ...values, timestamp: parseInstant(`${source}.timestamp`, given.timestamp).text };
}
