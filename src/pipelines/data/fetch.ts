import { homedir } from 'node:os';
import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import { DateTime } from 'luxon';
import { attempt, InputError, RunError, type SunstackError } from '../../effects/errors.js';
import { politeClient, type Client } from '../../effects/fetch/client.js';
import {
  askOasis,
  oasisQueries,
  OASIS_URL,
  OASIS_ZONE,
  optionalRegionsOf,
  type OasisQuery,
} from '../../effects/fetch/oasis.js';
import { Files, refuseToOverwrite, sha256 } from '../../effects/files.js';
import { caisoHubIn, type SourceKind } from '../../effects/import/locations.js';
import { meterOf, Progress } from '../../effects/progress.js';
import { wallClockRange } from '../../effects/tables/local-dates.js';
import { withFetchAdvice } from './fetch-advice.js';
import { importData, type Imported, type ImportOptions } from './import.js';

export interface FetchOptions extends Pick<
  ImportOptions,
  'out' | 'force' | 'from' | 'to' | 'fill' | 'maxFillHours' | 'pvCapacityMw'
> {
  readonly cache?: string;
  readonly baseUrl?: string;
  /** The pause between requests, which also sets the waits before trying again. */
  readonly pauseSeconds?: number;
}

export interface CaisoOptions extends FetchOptions {
  readonly from: string;
  readonly to: string;
  /** NP15, SP15 or ZP26. */
  readonly hub: string;
}

const OASIS_PAUSE_SECONDS = 5.5;
const MAX_DAYS_PER_REQUEST = 25;
const MAX_DAYS = 3700;
/** OASIS may still add to days this recent, so they are asked for afresh. */
const SETTLING_DAYS = 3;

const PAPER_URL =
  'https://raw.githubusercontent.com/uhyogo-epa/HROpt/85928659739d8b3cf7cd705684117bc2860c0705/data';
const PAPER_FILES = {
  energy: 'caiso_hourly_prices_2022.csv',
  ancillary: 'caiso_as_prices_2022.csv',
  pv: 'caiso_solar_hourly_2022.csv',
} as const;
/** The paper scales CAISO's whole solar fleet by this. */
const PAPER_FLEET_MW = 14_000;
/** Its solar file has no value for the repeated hour in the night of 6 November. */
const PAPER_PV_GAP_HOURS = 1;

function checkUrl(url: string): string {
  if (!URL.canParse(url) || !/^https?:/.test(url))
    throw new InputError(`--base-url must be an http or https address, not ${url}`);
  return url.replace(/\/$/, '');
}

/** Each server has a folder of its own, so that a mirror's files never pass for the publisher's. */
const cacheFor = ({ cache }: FetchOptions, url: string): string =>
  join(
    cache ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sunstack'),
    sha256(url).slice(0, 12),
  );

const importFetched = (
  options: ImportOptions,
  folder: string,
): Effect.Effect<Imported, SunstackError, Files | Progress> =>
  Effect.mapError(importData(options), (error) => withFetchAdvice(error, folder));

/** The cached files that answer a query over some days. A range that OASIS finds too long is halved. */
const fetchDays = (
  client: Client,
  url: string,
  folder: string,
  query: OasisQuery,
  start: DateTime,
  end: DateTime,
  say: (message: string) => void,
): Effect.Effect<string[], SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const days = Math.round(end.diff(start, 'days').days);
    const isSettled = end.plus({ days: SETTLING_DAYS }) < DateTime.now();
    const path = join(folder, `${query.name}_${start.toISODate()}_${days}d${isSettled ? '' : '_recent'}.zip`);
    if (isSettled && (yield* files.kindOf(path)) === 'file') return [path];

    const reply = yield* askOasis(client, url, query, start, end);
    if (reply === 'no data') {
      const absence = `OASIS has no ${query.name} from ${start.toISODate()} to ${end.minus({ days: 1 }).toISODate()}`;
      if (!query.isOptional)
        return yield* Effect.fail(new RunError(`${absence}. Its history reaches back 39 months.`));
      say(`${absence}, so that region adds 0.`);
      return [];
    }
    if (reply !== 'too long') return yield* Effect.as(files.write([{ path, content: reply }]), [path]);
    if (days === 1)
      return yield* Effect.fail(new RunError(`OASIS finds even one day of ${query.name} too long`));
    const middle = start.plus({ days: Math.floor(days / 2) });
    return [
      ...(yield* fetchDays(client, url, folder, query, start, middle, say)),
      ...(yield* fetchDays(client, url, folder, query, middle, end, say)),
    ];
  });

/** Day-ahead prices, service prices and actual solar output at a CAISO hub. A rerun carries on from the cache. */
export const fetchCaiso = (options: CaisoOptions): Effect.Effect<Imported, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { from, pauseSeconds = OASIS_PAUSE_SECONDS, pvCapacityMw = 'peak' } = options;
    const { url, hub, start, days } = yield* attempt(() => {
      const found = caisoHubIn(options.hub);
      if (found === undefined || !['NP15', 'SP15', 'ZP26'].includes(found))
        throw new InputError(`--hub must be NP15, SP15 or ZP26, not ${options.hub}`);
      const { startMs, endMs } = wallClockRange(options);
      const count = DateTime.fromMillis(endMs, { zone: 'utc' }).diff(
        DateTime.fromMillis(startMs, { zone: 'utc' }),
        'days',
      ).days;
      if (!(count <= MAX_DAYS)) throw new InputError(`--from and --to must span at most ${MAX_DAYS} days`);
      return {
        url: checkUrl(options.baseUrl ?? OASIS_URL),
        hub: found,
        start: DateTime.fromISO(from, { zone: OASIS_ZONE }),
        days: count,
      };
    });
    yield* refuseToOverwrite([options.out], options.force ?? false);

    const client = yield* politeClient(pauseSeconds);
    const [folder, queries, progress] = [cacheFor(options, url), oasisQueries(hub), yield* Progress];
    const absences: string[] = [];
    const say = (message: string): void => {
      progress.notice(message);
      absences.push(message);
    };
    const meter = yield* meterOf(queries.length * Math.ceil(days / MAX_DAYS_PER_REQUEST));
    const sources: Record<SourceKind, string[]> = { energy: [], ancillary: [], pv: [] };
    for (let day = 0; day < days; day += MAX_DAYS_PER_REQUEST) {
      const [first, end] = [day, Math.min(days, day + MAX_DAYS_PER_REQUEST)].map((offset) =>
        start.plus({ days: offset }),
      );
      for (const query of queries) {
        const askedBefore = client.requestsMade();
        sources[query.kind].push(...(yield* fetchDays(client, url, folder, query, first, end, say)));
        if (client.requestsMade() === askedBefore) meter.skip(1);
        else yield* meter.advance(`Fetching ${first.toISODate()}`, 1);
      }
    }
    const imported = yield* importFetched(
      {
        ...options,
        ...sources,
        pvCapacityMw,
        location: `TH_${hub}_GEN-APND`,
        optionalLocations: optionalRegionsOf(hub),
      },
      folder,
    );
    return { ...imported, notices: [...absences, ...imported.notices] };
  });

/** The year 2022 as the paper's authors publish it. */
export const fetchPaper = (options: FetchOptions): Effect.Effect<Imported, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { pauseSeconds = 1, pvCapacityMw = PAPER_FLEET_MW } = options;
    const url = yield* attempt(() => checkUrl(options.baseUrl ?? PAPER_URL));
    yield* attempt(() => wallClockRange(options));
    yield* refuseToOverwrite([options.out], options.force ?? false);
    const [files, client] = [yield* Files, yield* politeClient(pauseSeconds)];

    const fetched = (name: string): Effect.Effect<string[], SunstackError> =>
      Effect.gen(function* () {
        const path = join(cacheFor(options, url), name);
        if ((yield* files.kindOf(path)) === 'file') return [path];
        const isTable = (bytes: Uint8Array): boolean =>
          /^\W*(Interval Start|Time),/.test(new TextDecoder().decode(bytes.subarray(0, 40)));
        const content = yield* client.get<Uint8Array>(`${url}/${name}`, (bytes) =>
          isTable(bytes) ? { value: bytes } : { tryAgain: 'the reply is not the table' },
        );
        return yield* Effect.as(files.write([{ path, content }]), [path]);
      });
    const sources = yield* Effect.all({
      energy: fetched(PAPER_FILES.energy),
      ancillary: fetched(PAPER_FILES.ancillary),
      pv: fetched(PAPER_FILES.pv),
    });
    return yield* importFetched(
      {
        ...options,
        ...sources,
        pvCapacityMw,
        pvUnit: 'MW',
        pvFillHours: PAPER_PV_GAP_HOURS,
        timezone: OASIS_ZONE,
      },
      cacheFor(options, url),
    );
  });
