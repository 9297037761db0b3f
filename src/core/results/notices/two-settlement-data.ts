import { instantMs, type NamedSeries } from '../../series/series.js';
import { checkSolarNoon, formatHour } from '../../series/solar-noon.js';

/** No market's own clock puts solar noon outside these hours, even on daylight time at the edge of a wide zone. */
const EARLIEST_LOCAL_NOON = 10.5;
const LATEST_LOCAL_NOON = 15;

/** The sign, if there is one, that a series is not on its market's clock. */
function foreignClockSign({ series }: NamedSeries): string | undefined {
  const startsMs = series.pv.map((_, row) => instantMs(series, row));
  const { noonHour } = checkSolarNoon({ ...series, startsMs });
  if (noonHour === undefined)
    return series.utcOffsetMinutes.every((offset) => offset === 0) ? 'its times are in UTC' : undefined;
  return noonHour < EARLIEST_LOCAL_NOON || noonHour > LATEST_LOCAL_NOON
    ? `its solar noon falls at ${formatHour(noonHour)}`
    : undefined;
}

/** What would make a data file mislead in the two-settlement market. */
export function twoSettlementDataNotices(data: NamedSeries): string[] {
  const notices: string[] = [];
  const sign = foreignClockSign(data);
  if (sign !== undefined)
    notices.push(
      `${data.name} does not seem to be on the market's clock: ${sign}. Gate closure and the market's days are read on the file's clock, so name the market's zone, as in --timezone America/Los_Angeles.`,
    );
  if (data.series.energy.every((price) => price === 0))
    notices.push(
      `${data.name} has no day-ahead prices: energy is 0 throughout, so whatever is sold a day ahead earns nothing. Import them with --energy, or set market.dayAheadEnergy=false.`,
    );
  return notices;
}
