import { instantMs, localMs, type NamedSeries, type Series } from '../../series/series.js';
import { checkSolarNoon, formatHour } from '../../series/solar-noon.js';
import { MS_PER_HOUR } from '../../series/time.js';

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

/** Whether values are hourly ones, held across the series' finer steps. */
function isHeldHourly(series: Series, values: Float64Array): boolean {
  const changesAt = (row: number): boolean => row > 0 && values[row] !== values[row - 1];
  return (
    series.stepMinutes < 60 &&
    values.some((_, row) => changesAt(row)) &&
    values.every((_, row) => !changesAt(row) || localMs(series, row) % MS_PER_HOUR === 0)
  );
}

/** What would make a data file mislead in the two-settlement market. */
export function twoSettlementDataNotices(data: NamedSeries): string[] {
  const notices: string[] = [];
  const sign = foreignClockSign(data);
  if (sign !== undefined)
    notices.push(
      `${data.name} does not seem to be on the market's clock: ${sign}. Gate closure and the market's days are read on the file's clock, so name the market's zone, as in --timezone America/Los_Angeles.`,
    );
  const unforeseeable = { sunshine: data.series.pv, 'real-time price': data.series.energyRt };
  for (const [what, values] of Object.entries(unforeseeable)) {
    if (values !== undefined && isHeldHourly(data.series, values))
      notices.push(
        `${data.name} holds its ${what} flat through each hour, so a policy that has seen the first ${data.series.stepMinutes} minutes knows the rest. That flatters it.`,
      );
  }
  if (data.series.energy.every((price) => price === 0))
    notices.push(
      `${data.name} has no day-ahead prices: energy is 0 throughout, so whatever is sold a day ahead earns nothing. Import them with --energy, or set market.dayAheadEnergy=false.`,
    );
  return notices;
}
