import type { DateTime } from 'luxon';
import { caisoRegionsOn, caisoSideOf } from './source/caiso-regions.js';
import type { SourceKind } from './source/locations.js';

export const OASIS_URL = 'https://oasis.caiso.com/oasisapi/SingleZip';
export const OASIS_ZONE = 'America/Los_Angeles';

export interface OasisQuery {
  readonly kind: SourceKind;
  readonly name: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** A region may have no price of its own. */
  readonly isOptional: boolean;
}

export const hubNodeOf = (hub: string): string => `TH_${hub}_GEN-APND`;

/** A region's price is a premium on the whole system's, so it is 0 when the region has none. */
export const optionalRegionsOf = (hub: string): string[] =>
  caisoRegionsOn(caisoSideOf(hub) as string).filter((region) => region !== 'AS_CAISO_EXP');

/** Services are asked for one type and region at a time, because "ALL" gives only one day. */
export const oasisQueries = (hub: string): OasisQuery[] => [
  {
    kind: 'energy',
    name: `PRC_LMP_${hub}`,
    isOptional: false,
    parameters: { queryname: 'PRC_LMP', version: '12', market_run_id: 'DAM', node: hubNodeOf(hub) },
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

/** The 15-minute market. */
export const oasisRealTimeQuery = (hub: string): OasisQuery => ({
  kind: 'energyRt',
  name: `PRC_RTPD_LMP_${hub}`,
  isOptional: false,
  parameters: { queryname: 'PRC_RTPD_LMP', version: '3', market_run_id: 'RTPD', node: hubNodeOf(hub) },
});

export function oasisQueryUrl(
  baseUrl: string,
  { parameters }: OasisQuery,
  start: DateTime,
  end: DateTime,
): string {
  const [startdatetime, enddatetime] = [start, end].map((time) =>
    time.toUTC().toFormat("yyyyMMdd'T'HH:mm'-0000'"),
  );
  const pairs = Object.entries({ ...parameters, resultformat: '6', startdatetime, enddatetime });
  return `${baseUrl}?${pairs.map((pair) => pair.join('=')).join('&')}`;
}
