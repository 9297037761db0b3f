import { realTimePriceOf } from '../../core/market/trading.js';
import { SERVICES, type Service } from '../../core/simulation/trading-totals.js';
import type { ChartAxis, ChartSeries } from '../html/chart-spec.js';
import { chart, steadilyRounded } from '../html/elements.js';
import type { Content, Html } from '../html/markup.js';
import { SERVICE_LABELS } from '../wording/trading.js';
import { priceAxis, priceTitle, timeAxis } from './axes.js';
import type { DayInterval, TradingDay } from './telling-day.js';

type Reader = (interval: DayInterval) => number;

const HEIGHT_PX = 250;

const WITH_ZERO: ChartAxis = { least: 0, most: 0 };

const UNDELIVERED_MW: Readonly<Record<Service, Reader>> = {
  reserve: ({ dispatch }) => dispatch.undeliveredReserveMw ?? 0,
  regUp: ({ dispatch }) => dispatch.undeliveredUpMw,
  regDown: ({ dispatch }) => dispatch.undeliveredDownMw,
};

/** The day's prices, each commitment beside what was delivered, and the charge. A service that was not sold has no chart. */
export function dayCharts(day: TradingDay, hasBattery: boolean): Content {
  const { intervals, stepHours } = day;
  /** A value for each interval's start, and one for the day's end. */
  const pointsOf = (read: Reader, readEnd = read): ChartSeries['values'] =>
    [...intervals.map(read), readEnd(intervals[intervals.length - 1])].map((y, index) => ({
      x: index * stepHours,
      y: steadilyRounded(y),
    }));
  const timeChart = (caption: string, yTitle: string, yAxis: ChartAxis, series: ChartSeries[]): Html =>
    chart(
      caption,
      { kind: 'line', xTitle: 'Time (local)', yTitle, xAxis: timeAxis(day), yAxis, series },
      HEIGHT_PX,
    );
  const stages = (labels: readonly [string, string], dayAhead: Reader, realTime: Reader): ChartSeries[] => [
    { label: labels[0], look: 'shaded steps', colour: 1, values: pointsOf(dayAhead) },
    { label: labels[1], look: 'steps', colour: 0, values: pointsOf(realTime) },
  ];
  const powerChart = (caption: string, committedMw: Reader, deliveredMw: Reader): Html =>
    timeChart(caption, 'Power (MW)', WITH_ZERO, stages(['Committed', 'Delivered'], committedMw, deliveredMw));

  const dayAheadPrice: Reader = ({ outcome }) => outcome.prices.energy;
  const realTimePrice: Reader = ({ outcome }) => realTimePriceOf(outcome);
  const prices = priceAxis([...intervals.map(dayAheadPrice), ...intervals.map(realTimePrice)]);
  return [
    timeChart(
      'Energy prices',
      priceTitle(prices),
      prices.isCompressed ? prices : WITH_ZERO,
      stages(['Day-ahead', 'Real-time'], dayAheadPrice, realTimePrice),
    ),
    powerChart(
      'Energy',
      ({ commitment }) => commitment.energyMw,
      ({ dispatch }) => dispatch.poiMw,
    ),
    SERVICES.map((service) => {
      const committedMw: Reader = ({ commitment }) => commitment[`${service}Mw`];
      return (
        intervals.some((each) => steadilyRounded(committedMw(each)) > 0) &&
        powerChart(
          SERVICE_LABELS[service],
          committedMw,
          (each) => committedMw(each) - UNDELIVERED_MW[service](each),
        )
      );
    }),
    hasBattery &&
      timeChart('The battery', 'State of charge (%)', { min: 0, max: 100 }, [
        {
          label: 'State of charge',
          values: pointsOf(
            ({ decision }) => 100 * decision.soc,
            ({ socEnd }) => 100 * socEnd,
          ),
        },
      ]),
  ];
}
