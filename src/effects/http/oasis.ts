import type * as Effect from 'effect/Effect';
import type { DateTime } from 'luxon';
import { InputError, RunError, type SunstackError } from '../../core/validation/errors.js';
import { caisoRegionsOn, caisoSideOf } from '../../tables/import/source/caiso-regions.js';
import type { SourceKind } from '../../tables/import/source/locations.js';
import { unzip } from '../../tables/sheets/archive.js';
import { readOasisXml } from '../../tables/sheets/oasis-xml.js';
import { isZip } from '../../tables/sheets/open-sheets.js';
import { newAllowance } from '../../tables/sheets/unzip-allowance.js';
import type { Client, Verdict } from './client.js';

export const OASIS_URL = 'https://oasis.caiso.com/oasisapi/SingleZip';
export const OASIS_ZONE = 'America/Los_Angeles';

export interface OasisQuery {
  readonly kind: SourceKind;
  readonly name: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** A region may have no price of its own. */
  readonly isOptional: boolean;
}

/** A region's price is a premium on the whole system's, so it is 0 when the region has none. */
export const optionalRegionsOf = (hub: string): string[] =>
  caisoRegionsOn(caisoSideOf(hub) as string).filter((region) => region !== 'AS_CAISO_EXP');

/** Services are asked for one type and region at a time, because "ALL" gives only one day. */
export const oasisQueries = (hub: string): OasisQuery[] => [
  {
    kind: 'energy',
    name: `PRC_LMP_${hub}`,
    isOptional: false,
    parameters: { queryname: 'PRC_LMP', version: '12', market_run_id: 'DAM', node: `TH_${hub}_GEN-APND` },
  },
  {
    kind: 'pv',
    name: 'SLD_REN_FCST',
    isOptional: false,
    parameters: { queryname: 'SLD_REN_FCST', version: '1', market_run_id: 'ACTUAL' },
  },
  ...['SR', 'RU', 'RD'].flatMap((type) =>
    caisoRegionsOn(caisoSideOf(hub) as string).map((region) => ({
      kind: 'ancillary' as const,
      name: `PRC_AS_${type}_${region}`,
      isOptional: optionalRegionsOf(hub).includes(region),
      parameters: {
        queryname: 'PRC_AS',
        version: '12',
        market_run_id: 'DAM',
        anc_type: type,
        anc_region: region,
      },
    })),
  ),
];

export type OasisReply = Uint8Array | 'no data' | 'too long';

const STILL_PROCESSING = 1015;
const ANSWERS: Readonly<Record<number, OasisReply | undefined>> = { 1000: 'no data', 1004: 'too long' };

/** Errors come as HTTP 200: XML inside the zip, or a page of text in place of it. */
function judge(body: Uint8Array): Verdict<OasisReply> {
  const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
  if (!isZip(body))
    return {
      tryAgain: `it sent a page in place of data ("${textOf(body.subarray(0, 2000))
        .replace(/<[^>]*>|\s+/g, ' ')
        .trim()
        .slice(0, 120)}")`,
    };
  try {
    const members = Object.entries(unzip('the reply', body, newAllowance()));
    for (const [name, member] of members) {
      const { error } = name.toLowerCase().endsWith('.xml')
        ? readOasisXml(name, textOf(member))
        : { error: undefined };
      if (error === undefined) continue;
      const answer = ANSWERS[error.code];
      if (answer !== undefined) return { value: answer };
      if (error.code === STILL_PROCESSING) return { tryAgain: 'it is still processing the query' };
      throw new RunError(`OASIS error ${error.code}: ${error.description}`);
    }
    const isOnlyHeader = ([name, member]: [string, Uint8Array]): boolean =>
      name.toLowerCase().endsWith('.csv') && !textOf(member).trim().includes('\n');
    return { value: members.every(isOnlyHeader) ? 'no data' : body };
  } catch (cause) {
    if (cause instanceof InputError) return { tryAgain: cause.message };
    throw cause;
  }
}

export function askOasis(
  client: Client,
  url: string,
  { parameters }: OasisQuery,
  start: DateTime,
  end: DateTime,
): Effect.Effect<OasisReply, SunstackError> {
  const [startdatetime, enddatetime] = [start, end].map((time) =>
    time.toUTC().toFormat("yyyyMMdd'T'HH:mm'-0000'"),
  );
  const query = Object.entries({ ...parameters, resultformat: '6', startdatetime, enddatetime }).map((pair) =>
    pair.join('='),
  );
  return client.get(`${url}?${query.join('&')}`, judge);
}
