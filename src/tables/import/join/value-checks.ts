import { MAX_PRICE_USD, MAX_PV } from '../../../core/series/series.js';
import { InputError } from '../../../core/validation/errors.js';
import { isEnergyPrice, type ImportChannel } from '../import-channels.js';
import type { Notify } from '../source/notify.js';
import type { SourceSegment } from '../source/segments.js';
import { isShareOfCapacity, type PvUnit } from '../source/units.js';
import type { JoinOptions } from './join-options.js';

/** An array draws a little power at night. Negative output beyond this share of its size is an error. */
const MAX_NIGHT_DRAW_SHARE = 0.05;

/** An array that never reaches this share of its size was given in the wrong unit. */
const MIN_PEAK_SHARE = 0.02;

/** Below this in $/MWh at all times, an energy price with no unit is surely per kWh. */
const MIN_TOP_PRICE_USD_PER_MWH = 2;

const largest = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, value), -Infinity);

/** Divides output by the array's size, and refuses a size or a unit that the values contradict. */
export function perMwOfArray(
  outputs: Float64Array,
  segments: readonly SourceSegment[],
  { pvCapacityMw }: JoinOptions,
  notify: Notify,
): Float64Array {
  const [{ source, capacityMw }] = segments;
  const unit = segments[0].unit as PvUnit | undefined;
  const peak = largest(outputs);
  const isPerUnit =
    isShareOfCapacity(unit) || (unit === undefined && pvCapacityMw === undefined && peak <= MAX_PV);
  const arrayMw = pvCapacityMw === 'peak' ? peak : isPerUnit ? 1 : (pvCapacityMw ?? capacityMw);
  if (arrayMw === undefined) {
    throw new InputError(
      `${source}: output reaches ${Number(peak.toPrecision(6))}${unit ? ' MW' : ''}, and pv must be per MW of array. Add --pv-capacity-mw with the array's size, or peak.`,
    );
  }
  if (
    !(arrayMw > 0) ||
    peak / arrayMw > MAX_PV ||
    (peak > 0 && peak / arrayMw < MIN_PEAK_SHARE && outputs.length >= 24 && !isPerUnit)
  ) {
    throw new InputError(
      `${source}: output peaks at ${Number(peak.toPrecision(6))} for an array of ${arrayMw} MW. Check --pv-capacity-mw. If that is right, check --pv-unit.`,
    );
  }
  const negative = outputs.filter((mw) => mw < 0);
  const lowest = -largest(negative.map((mw) => -mw));
  if (lowest < -MAX_NIGHT_DRAW_SHARE * arrayMw)
    throw new InputError(`${source}: output falls to ${lowest}, which is more than an array draws at night`);
  if (negative.length > 0) notify(`${negative.length} slightly negative pv values became 0.`);
  notify(
    isPerUnit && pvCapacityMw !== 'peak'
      ? 'pv is taken as a share of the array.'
      : `pv is ${unit ? '' : 'taken to be in MW, and '}divided by ${Number(arrayMw.toPrecision(8))} MW.`,
  );
  return outputs.map((mw) => Math.max(0, mw) / arrayMw);
}

export function checkPrices(
  channel: ImportChannel,
  prices: Float64Array,
  [{ source, unit }]: readonly SourceSegment[],
): void {
  const top = largest(prices.map(Math.abs));
  if (top > MAX_PRICE_USD)
    throw new InputError(`${source}: ${channel} reaches ${top}, beyond the limit of ±${MAX_PRICE_USD}`);
  if (isEnergyPrice(channel) && unit === undefined && top > 0 && top < MIN_TOP_PRICE_USD_PER_MWH) {
    throw new InputError(
      `${source}: energy prices never pass ${top}, so they look like prices per kWh. Say which with --price-unit per-kWh or per-MWh.`,
    );
  }
}
