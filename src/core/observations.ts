import { InputError } from './errors.js';
import { byChannel, CHANNELS, MAX_PRICE_USD, MAX_PV, type Channel } from './series.js';
import { isRecord } from './settings.js';
import { shown } from './shown.js';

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

export function parseInstant(
  source: string,
  given: unknown,
): { text: string; ms: number; offsetMinutes: number } {
  const match =
    typeof given === 'string'
      ? /^(\d{4}-\d\d-\d\dT\d\d:\d\d)(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/.exec(given)
      : null;
  const wallClockMs = match === null ? NaN : Date.parse(`${match[1]}${match[2] ?? ''}Z`);
  // Date.parse takes 30 February for 2 March, so the text must survive the round trip.
  if (
    match === null ||
    Number.isNaN(Date.parse(match[0])) ||
    !new Date(wallClockMs).toISOString().startsWith(match[1])
  ) {
    throw new InputError(`${source} must be a time with its offset, such as 2024-07-01T13:00:00-07:00`);
  }
  return {
    text: match[0],
    ms: Date.parse(match[0]),
    offsetMinutes: (wallClockMs - Date.parse(match[0])) / 60_000,
  };
}
