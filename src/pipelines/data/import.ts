import * as Effect from 'effect/Effect';
import * as Either from 'effect/Either';
import * as Runtime from 'effect/Runtime';
import { hoursOf, instantMs, lengthOf, timestampAt, type Channel } from '../../core/series/series.js';
import { checkSolarNoon } from '../../core/series/solar-noon.js';
import { InputError, type SunstackError } from '../../core/validation/errors.js';
import { attempt, attemptAsync } from '../../effects/attempt.js';
import { Files } from '../../effects/files/files.js';
import { MAX_DATA_BYTES } from '../../effects/files/read-data-file.js';
import { meterOf, Progress } from '../../effects/progress.js';
import { wallClockRange } from '../../tables/cells/local-dates.js';
import { seriesAsCsv } from '../../tables/data-file/csv-output.js';
import { assemble, type AssemblyOptions } from '../../tables/import/assemble.js';
import type { SourceKind } from '../../tables/import/locations.js';
import { readSource, type SourceOptions } from '../../tables/import/source.js';
import type { TimeOptions } from '../../tables/import/time-layout.js';
import type { FilledValue } from '../../tables/import/tracks.js';
import { openSheets } from '../../tables/sheets/open-sheets.js';
import type { Sheet } from '../../tables/sheets/sheet.js';
import { checkLooseOutputs } from '../shared/run-folder/outputs.js';

const DEFAULT_FILL_HOURS = 3;
const MAX_FILL_HOURS = 168;

const SOURCES: Readonly<Record<SourceKind, readonly Channel[]>> = {
  energy: ['energy'],
  ancillary: ['reserve', 'regUp', 'regDown'],
  pv: ['pv'],
};

export interface ImportOptions
  extends
    Partial<Record<SourceKind, readonly string[]>>,
    Partial<Record<`${SourceKind}Location` | `${Channel}Column`, string>>,
    TimeOptions,
    Omit<AssemblyOptions, 'fillHours'>,
    Pick<SourceOptions, 'pvUnit' | 'priceUnit' | 'locationColumn'> {
  readonly out: string;
  readonly location?: string;
  /** Each as `COLUMN=VALUE`. */
  readonly where?: readonly string[];
  readonly fill?: boolean;
  readonly maxFillHours?: number;
  readonly force?: boolean;
}

export interface Imported {
  readonly out: string;
  readonly rows: number;
  readonly hours: number;
  readonly from: string;
  readonly to: string;
  readonly stepMinutes: number;
  /** Every value that was made up, in its source's own step, and for pv in MW. */
  readonly filled: readonly FilledValue[];
  /** What was chosen, converted or left out. */
  readonly notices: readonly string[];
}

function checkOptions(options: ImportOptions, paths: readonly string[]): void {
  const { maxFillHours = DEFAULT_FILL_HOURS, pvCapacityMw = 'peak', year = 2000 } = options;
  if (paths.length === 0) throw new InputError('give at least one of --energy, --ancillary and --pv');
  if (!(maxFillHours > 0 && maxFillHours <= MAX_FILL_HOURS))
    throw new InputError(`--max-fill-hours must be above 0 and at most ${MAX_FILL_HOURS}`);
  if (pvCapacityMw !== 'peak' && !(pvCapacityMw > 0))
    throw new InputError(`--pv-capacity-mw must be above 0, or peak, not ${pvCapacityMw}`);
  if (!Number.isInteger(year) || year < 1970 || year > 2200)
    throw new InputError(`--year must be from 1970 to 2200, not ${year}`);
  wallClockRange(options);
}

function sourceOptionsFor(kind: SourceKind, options: ImportOptions): SourceOptions {
  const own = options[`${kind}Location`];
  const where = (options.where ?? []).map((text) => {
    const match = /^([^=]+)=(.*)$/.exec(text);
    if (match === null) throw new InputError(`--where "${text}" must have the form COLUMN=VALUE`);
    return [match[1], match[2]] as const;
  });
  const columns = Object.fromEntries(SOURCES[kind].map((channel) => [channel, options[`${channel}Column`]]));
  return {
    ...options,
    channels: SOURCES[kind],
    columns,
    where,
    location: { kind, name: own ?? options.location, isOwn: own !== undefined },
  };
}

const MOST_REMEMBERED = 200_000;

/** Drops the dust that sums and averages leave. Printing a number is slow and prices repeat, so it remembers them. */
function tidyFormat(): (value: number) => string {
  const known = new Map<number, string>();
  return (value) => {
    const remembered = known.get(value);
    if (remembered !== undefined) return remembered;
    const plain = String(value);
    const text = plain.length <= 13 ? plain : String(Number(value.toPrecision(12)));
    if (known.size < MOST_REMEMBERED) known.set(value, text);
    return text;
  };
}

/** Turns files as operators publish them into one data file. */
export const importData = (
  options: ImportOptions,
): Effect.Effect<Imported, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { out, force = false, fill = false, maxFillHours = DEFAULT_FILL_HOURS } = options;
    const [files, progress] = [yield* Files, yield* Progress];
    const kinds = (Object.keys(SOURCES) as SourceKind[]).filter((kind) => options[kind]?.length);
    const paths = kinds.flatMap((kind) => options[kind] ?? []);
    yield* attempt(() => checkOptions(options, paths));
    yield* checkLooseOutputs(
      [out],
      paths.map((path) => ({ path, role: 'a source' })),
      force,
    );

    const notices = new Set<string>();
    const say = (message: string): void => {
      if (!notices.has(message)) progress.notice(message);
      notices.add(message);
    };
    const meter = yield* meterOf(paths.length + 1);
    const runPromise = Runtime.runPromise(yield* Effect.runtime<never>());
    let synthetic = false;
    // One file at a time, so that a source of many files is never in memory whole.
    async function* sheetsOf(kind: SourceKind, signal: AbortSignal): AsyncGenerator<Sheet[]> {
      for (const path of options[kind] ?? []) {
        const bytes = Either.getOrThrowWith(
          await runPromise(Effect.either(files.read(path, MAX_DATA_BYTES)), { signal }),
          (error) => error,
        );
        const sheets = await openSheets(path, bytes);
        synthetic ||= sheets.some(({ head }) => head.some(({ cells }) => cells.at(-1) === 'synthetic'));
        yield sheets;
        await runPromise(meter.advance(`Reading ${kind}`, 1), { signal });
      }
    }

    const parts = yield* Effect.forEach(kinds, (kind) =>
      attemptAsync(async (signal) =>
        readSource(sheetsOf(kind, signal), sourceOptionsFor(kind, options), say),
      ),
    );
    const { series, filled } = yield* attempt(() =>
      assemble(parts.flat(), { ...options, fillHours: fill ? maxFillHours : 0 }, say),
    );
    const tidy = tidyFormat();
    for (const { channel, timestamp, value } of filled)
      say(`Filled ${channel} at ${timestamp} with ${tidy(value)}.`);
    checkSolarNoon({
      ...series,
      startsMs: series.pv.map((_, row) => instantMs(series, row)),
    }).warnings.forEach(say);

    yield* files.write([{ path: out, content: seriesAsCsv(series, { synthetic, format: tidy }) }], {
      replace: force,
    });
    const rows = lengthOf(series);
    return {
      out,
      rows,
      hours: hoursOf(series),
      from: timestampAt(series, 0),
      to: timestampAt(series, rows - 1),
      stepMinutes: series.stepMinutes,
      filled,
      notices: [...notices],
    };
  });
