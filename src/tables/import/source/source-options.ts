import type { ImportChannel } from '../import-channels.js';
import type { TimeOptions } from '../layout/time-layout.js';
import type { ValueOptions } from '../layout/value-layout.js';
import type { LocationRequest } from './locations.js';
import type { PriceUnit, PvUnit } from './units.js';

/** `--where COLUMN=VALUE`: the value that rows must have, in tables that have the column. */
export interface RowFilter {
  readonly column: string;
  readonly value: string;
}

export interface SourceOptions extends TimeOptions, Omit<ValueOptions, 'location'> {
  readonly channels: readonly ImportChannel[];
  readonly location: LocationRequest;
  readonly where: readonly RowFilter[];
  readonly pvUnit?: PvUnit;
  readonly priceUnit?: PriceUnit;
}

export function parseRowFilter(text: string): RowFilter | undefined {
  const match = /^([^=]+)=(.*)$/.exec(text);
  return match === null ? undefined : { column: match[1], value: match[2] };
}
