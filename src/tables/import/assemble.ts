import {
  byChannel,
  CHANNELS,
  MAX_PRICE_USD,
  MAX_PV,
  MAX_STEP_MINUTES,
  MIN_STEP_MINUTES,
  PRICE_CHANNELS,
  type Channel,
  type Series,
} from '../../core/series/series.js';
import { MS_PER_MINUTE } from '../../core/series/time.js';
import { InputError } from '../../core/validation/errors.js';
import { wallClockRange, type DateRange } from '../cells/local-dates.js';
import { MAX_ROWS } from '../cells/text-table.js';
import type { OffsetAt } from '../cells/zones.js';
import { marketClock, onCalendar } from './clock.js';
import { zeroWhereAbsent } from './optional-prices.js';
import type { Part } from './source.js';
import {
  resampled,
  spanOf,
  timeOn,
  trackOf,
  valuesOver,
  type FilledValue,
  type Span,
  type Track,
} from './tracks.js';
import { isShare, type PvUnit } from './units.js';

export interface AssemblyOptions extends DateRange {
  readonly timezone?: string;
  readonly stepMinutes?: number;
  /** 0 mends nothing. */
  readonly fillHours: number;
  /** Gaps in pv up to this long are mended in any case, for a source that is known to have them. */
  readonly pvFillHours?: number;
  /** Locations whose prices are 0 where they have none, so that they neither shorten the result nor leave gaps. */
  readonly optionalLocations?: readonly string[];
  readonly pvCapacityMw?: number | 'peak';
  /** The calendar year for a typical year that has no prices beside it. */
  readonly year?: number;
}

type Say = (message: string) => void;

/** An array draws a little at night. More than this share of its size is not that. */
const MOST_NIGHT_DRAW = 0.05;
/** An array that never reaches this share of its size was given in the wrong unit. */
const LEAST_PEAK = 0.02;
/** Below this in $/MWh at all times, an energy price with no unit is surely per kWh. */
const LEAST_TOP_PRICE = 2;

const largest = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, value), -Infinity);

function yearsFor(
  parts: readonly Part[],
  { year, from, to }: AssemblyOptions,
  offsetAt: OffsetAt | undefined,
): number[] {
  const years = new Set(
    [year, ...[from, to].map((date) => date && parseInt(date))].filter((each) => typeof each === 'number'),
  );
  for (const { startsMs } of parts.filter(({ isTypicalYear }) => !isTypicalYear)) {
    const times = startsMs.filter((ms) => !Number.isNaN(ms)).sort();
    for (const ms of [times[0], times[times.length - 1]])
      years.add(new Date(ms + (offsetAt?.(ms) ?? 0) * MS_PER_MINUTE).getUTCFullYear());
  }
  const first = Math.min(...years);
  return years.size === 0
    ? []
    : Array.from({ length: Math.max(...years) - first + 1 }, (_, index) => first + index);
}

/** The time that every track covers, cut to whole intervals of the local clock where steps are averaged. */
function sharedSpan(tracks: readonly Track[], stepMinutes: number, offsetAt: OffsetAt, say: Say): Span {
  const spans = tracks.map(spanOf);
  const stepMs = stepMinutes * MS_PER_MINUTE;
  const latestMs = Math.max(...spans.map(({ startMs }) => startMs));
  const anchorMs =
    tracks.find((track) => track.stepMinutes >= stepMinutes)?.startsMs[0] ??
    -offsetAt(latestMs) * MS_PER_MINUTE;
  const startMs = anchorMs + Math.ceil((latestMs - anchorMs) / stepMs) * stepMs;
  const rows = Math.floor((Math.min(...spans.map(({ endMs }) => endMs)) - startMs) / stepMs);
  const covers = [
    ...new Set(
      tracks.map(
        (track, index) =>
          `${track.channel} from ${timeOn(offsetAt, spans[index].startMs)} up to ${timeOn(offsetAt, spans[index].endMs)}`,
      ),
    ),
  ].join('; ');
  if (rows < 2) throw new InputError(`the sources share fewer than two intervals: ${covers}`);
  const endMs = startMs + rows * stepMs;
  if (spans.some((span) => span.startMs !== startMs || span.endMs !== endMs))
    say(`Only whole intervals that every source covers are kept. They cover: ${covers}.`);
  return { startMs, endMs };
}

function perMwOfArray(
  outputs: Float64Array,
  parts: readonly Part[],
  { pvCapacityMw }: AssemblyOptions,
  say: Say,
): Float64Array {
  const [{ source, capacityMw }] = parts;
  const unit = parts[0].unit as PvUnit | undefined;
  const peak = largest(outputs);
  const isPerUnit = isShare(unit) || (unit === undefined && pvCapacityMw === undefined && peak <= MAX_PV);
  const capacity = pvCapacityMw === 'peak' ? peak : isPerUnit ? 1 : (pvCapacityMw ?? capacityMw);
  if (capacity === undefined) {
    throw new InputError(
      `${source}: output reaches ${Number(peak.toPrecision(6))}${unit ? ' MW' : ''}, and pv must be per MW of array. Add --pv-capacity-mw with the array's size, or peak.`,
    );
  }
  if (
    !(capacity > 0) ||
    peak / capacity > MAX_PV ||
    (peak > 0 && peak / capacity < LEAST_PEAK && outputs.length >= 24 && !isPerUnit)
  ) {
    throw new InputError(
      `${source}: output peaks at ${Number(peak.toPrecision(6))} for an array of ${capacity} MW. Check --pv-capacity-mw. If that is right, check --pv-unit.`,
    );
  }
  const negative = outputs.filter((mw) => mw < 0);
  const lowest = -largest(negative.map((mw) => -mw));
  if (lowest < -MOST_NIGHT_DRAW * capacity)
    throw new InputError(`${source}: output falls to ${lowest}, which is more than an array draws at night`);
  if (negative.length > 0) say(`${negative.length} slightly negative pv values became 0.`);
  say(
    isPerUnit && pvCapacityMw !== 'peak'
      ? 'pv is taken as a share of the array.'
      : `pv is ${unit ? '' : 'taken to be in MW, and '}divided by ${Number(capacity.toPrecision(8))} MW.`,
  );
  return outputs.map((mw) => Math.max(0, mw) / capacity);
}

function checkPrices(channel: Channel, prices: Float64Array, [{ source, unit }]: readonly Part[]): void {
  const top = largest(prices.map(Math.abs));
  if (top > MAX_PRICE_USD)
    throw new InputError(`${source}: ${channel} reaches ${top}, beyond the limit of ±${MAX_PRICE_USD}`);
  if (channel === 'energy' && unit === undefined && top > 0 && top < LEAST_TOP_PRICE) {
    throw new InputError(
      `${source}: energy prices never pass ${top}, so they look like prices per kWh. Say which with --price-unit per-kWh or per-MWh.`,
    );
  }
}

const byLocation = (parts: readonly Part[]): Part[][] =>
  [...new Set(parts.map(({ location }) => location))].map((location) =>
    parts.filter((part) => part.location === location),
  );

/** Joins the parts of all sources on the instant, into one series at one step. */
export function assemble(
  given: readonly Part[],
  options: AssemblyOptions,
  say: Say,
): { series: Series; filled: FilledValue[] } {
  const clock = marketClock(given, options.timezone);
  const parts = given.map((part) =>
    part.isTypicalYear ? onCalendar(part, yearsFor(given, options, clock), clock, say) : part,
  );
  if (clock === undefined)
    say("The files give no local clock, so the result is in UTC. Add --timezone for the market's own.");
  const offsetAt = clock ?? ((): number => 0);
  const range = wallClockRange(options);
  const isWanted = (ms: number): boolean => {
    if (options.from === undefined && options.to === undefined) return true;
    const wallClockMs = ms + offsetAt(ms) * MS_PER_MINUTE;
    return wallClockMs >= range.startMs && wallClockMs < range.endMs;
  };

  const partsOf = (channel: Channel): Part[] => parts.filter((part) => part.channel === channel);
  const isOptional = ({ location }: Part): boolean => options.optionalLocations?.includes(location) ?? false;
  const tracks = CHANNELS.flatMap((channel) =>
    byLocation(partsOf(channel).filter((part) => !isOptional(part))).map((own) => {
      const track = trackOf(own, isWanted, offsetAt);
      if (track === undefined)
        throw new InputError(
          `${own[0].source} has no ${channel} values${Number.isFinite(range.startMs) || Number.isFinite(range.endMs) ? ' within --from and --to' : ''}`,
        );
      const { startMs, endMs } = spanOf(track);
      const isEmptyEdge = (ms: number, value: number): boolean =>
        Number.isNaN(value) && (ms < startMs || ms >= endMs) && isWanted(ms);
      if (own.some(({ startsMs, values }) => values.some((value, row) => isEmptyEdge(startsMs[row], value))))
        say(
          `${track.source}: rows with no ${channel} before ${timeOn(offsetAt, startMs)} or from ${timeOn(offsetAt, endMs)} are left out.`,
        );
      return track;
    }),
  );

  const stepMinutes =
    options.stepMinutes ?? Math.max(MIN_STEP_MINUTES, ...tracks.map((track) => track.stepMinutes));
  if (!Number.isInteger(stepMinutes) || stepMinutes < MIN_STEP_MINUTES || stepMinutes > MAX_STEP_MINUTES) {
    throw new InputError(
      `--step must be from ${MIN_STEP_MINUTES} to ${MAX_STEP_MINUTES} minutes, not ${stepMinutes}`,
    );
  }
  const span = sharedSpan(tracks, stepMinutes, offsetAt, say);
  const rows = (span.endMs - span.startMs) / (stepMinutes * MS_PER_MINUTE);
  if (isWanted(span.startMs - 1) && Number.isFinite(range.startMs))
    say(`The data starts later than --from, at ${timeOn(offsetAt, span.startMs)}.`);
  if (isWanted(span.endMs) && Number.isFinite(range.endMs))
    say(`The data ends earlier than --to, at ${timeOn(offsetAt, span.endMs)}.`);

  const optionalTracksBeside = (required: Track): Track[] =>
    byLocation(partsOf(required.channel).filter(isOptional)).flatMap((own) => {
      // Scattered rows do not show their own step.
      const sparse = trackOf(
        own.map((part) => ({ ...part, stepMinutes: required.stepMinutes })),
        isWanted,
        offsetAt,
      );
      if (sparse === undefined) return [];
      const { track, absentHours } = zeroWhereAbsent(sparse, span);
      if (absentHours > 0)
        say(`${own[0].location} has no ${track.channel} price for ${absentHours} h, and adds 0 then.`);
      return [track];
    });

  const filled: FilledValue[] = [];
  const columns = byChannel((channel) => {
    const own = tracks.filter((track) => track.channel === channel);
    const mending = {
      fillHours: options.fillHours,
      unaskedHours: channel === 'pv' ? (options.pvFillHours ?? 0) : 0,
    };
    const addends = [...own, ...own.slice(0, 1).flatMap(optionalTracksBeside)].map((track) => {
      const values = valuesOver(track, span, mending, offsetAt, (value) => filled.push(value));
      if (rows > MAX_ROWS)
        throw new InputError(`the result would have ${rows} rows, and the limit is ${MAX_ROWS}`);
      if (track.stepMinutes !== stepMinutes)
        say(
          `${channel} is ${track.stepMinutes < stepMinutes ? 'averaged' : 'held'} from a step of ${track.stepMinutes} minutes to ${stepMinutes}.`,
        );
      return resampled(track, values, span, stepMinutes);
    });
    if (own.length === 0) say(`No source gives ${channel}, so it is 0 throughout.`);
    return addends.reduce(
      (sum, values) => sum.map((value, row) => value + values[row]),
      new Float64Array(Math.min(rows, MAX_ROWS)),
    );
  });

  for (const channel of PRICE_CHANNELS)
    if (partsOf(channel).length > 0) checkPrices(channel, columns[channel], partsOf(channel));
  const pv = partsOf('pv').length > 0 ? perMwOfArray(columns.pv, partsOf('pv'), options, say) : columns.pv;
  const utcOffsetMinutes = new Int16Array(rows).map((_, row) =>
    offsetAt(span.startMs + row * stepMinutes * MS_PER_MINUTE),
  );
  return { series: { startMs: span.startMs, stepMinutes, utcOffsetMinutes, ...columns, pv }, filled };
}
