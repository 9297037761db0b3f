import { checkObservation } from '../../core/series/observations.js';
import { byChannel } from '../../core/series/series.js';
import { parseInstant } from '../../core/series/time.js';
import { InputError } from '../../core/validation/errors.js';
import { isRecord } from '../../core/validation/records.js';
import type { DateRange } from '../cells/local-dates.js';
import { MAX_TABLE_ROWS } from '../cells/text-table.js';
import { sha256 } from '../hash.js';
import { dataFileFrom, type DataFile } from './data-file.js';
import { SYNTHETIC_MARK } from './data-rows.js';

/** Data from objects in place of a file, held to the same checks. A message's "line" counts the objects from 1. */
export function dataFromRecords(name: string, records: readonly unknown[], dates: DateRange): DataFile {
  if (records.length < 2 || records.length > MAX_TABLE_ROWS)
    throw new InputError(`${name} must have from 2 to ${MAX_TABLE_ROWS} rows, not ${records.length}`);
  const rows = records
    .map((record, index) => {
      const observation = checkObservation(`${name}[${index}]`, record);
      return {
        observation,
        line: index + 1,
        ...parseInstant(`${name}[${index}].timestamp`, observation.timestamp),
      };
    })
    .sort((a, b) => a.ms - b.ms);
  const whole = {
    path: name,
    sha256: sha256(JSON.stringify(rows.map(({ observation }) => observation))),
    synthetic: records.some(
      (record) => isRecord(record) && record[SYNTHETIC_MARK.column] === SYNTHETIC_MARK.value,
    ),
    startsMs: Float64Array.from(rows, ({ ms }) => ms),
    utcOffsetMinutes: Int16Array.from(rows, ({ offsetMinutes }) => offsetMinutes),
    channels: byChannel((channel) => Float64Array.from(rows, ({ observation }) => observation[channel])),
    extras: {},
    lines: Int32Array.from(rows, ({ line }) => line),
  };
  return dataFileFrom(whole, dates);
}
