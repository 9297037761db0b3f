import { describe, expect, it } from 'vitest';
import { summaryOf } from '../../src/cli/summary.js';
import { earningsOf } from '../../src/core/finance/annual.js';
import { mwAt } from '../../src/core/market/offer-curve.js';
import { sumOver } from '../../src/core/math/lists.js';
import { dollars, whole } from '../../src/core/results/figures.js';
import { batteryGainOver } from '../../src/core/rivals/battery-gain.js';
import { benchmarksOf } from '../../src/core/rivals/benchmarks.js';
import { rowAt, sliceSeries } from '../../src/core/series/series.js';
import { allServicesOf } from '../../src/core/simulation/trading-totals.js';
import { runReport } from '../../src/report/run-report.js';
import { priceAxis } from '../../src/report/trading-day/axes.js';
import { curveWithin } from '../../src/report/trading-day/offer-charts.js';
import { syntheticDays } from '../support/market.js';
import { tradedRun } from '../support/traded-run.js';

const textOf = (page) =>
  page
    .replace(/<(script|style)[^]*?<\/\1>/g, '')
    .replace(/<[^>]+>/g, ' ')
    .replaceAll('&#39;', "'")
    .replace(/\s+/g, ' ');

const chartsOf = (page) =>
  [...page.matchAll(/<figcaption>(.*?)<\/figcaption>.*?json">(.*?)<\/script>/g)].map(([, caption, spec]) => ({
    caption,
    ...JSON.parse(spec),
  }));

const run = tradedRun(syntheticDays(5));
const [earned] = run.result.results;
const perYear = 8760 / 120;

describe('the money of a two-settlement run', () => {
  const [text, summary] = [textOf(runReport(run, [])), summaryOf(run.result).replace(/ +/g, ' ')];
  const yearly = (usdOf) => perYear * sumOver(run.intervals, usdOf);
  const gainUsd = yearly(
    ({ outcome, commitment }) => (outcome.prices.energy - outcome.energyRt) * commitment.energyMw,
  );

  it.each([
    [
      'Energy sold a day ahead',
      yearly(({ outcome, commitment }) => outcome.prices.energy * commitment.energyMw),
    ],
    [
      'Real-time balance',
      yearly(
        ({ outcome, dispatch, commitment }) => outcome.energyRt * (dispatch.poiMw - commitment.energyMw),
      ),
    ],
    ['of which the day-ahead gain', gainUsd],
    ['Net profit without it', earned.annual.netProfit - gainUsd],
  ])('gives "%s" on the page and in the summary', (label, usd) => {
    expect(Math.abs(usd)).toBeGreaterThan(100);
    expect(text).toContain(`${label} ${dollars(usd)} `);
    expect(summary).toContain(`${label} ${whole(usd)}\n`);
  });

  it('has lines that add up to operating revenue', () => {
    const lines = summary.split('Dollars a year\n')[1].split('\nOperating revenue')[0].split('\n');
    const total = sumOver(lines, (line) => Number(line.split(' ').at(-1).replaceAll(',', '')));
    expect(Math.abs(total - earned.annual.operating)).toBeLessThanOrEqual(lines.length / 2);
  });

  it('costs undelivered service at what the ledger withheld', () => {
    const fullPayUsd = sumOver(
      run.intervals,
      ({ outcome: { prices }, commitment: sold }) =>
        prices.reserve * sold.reserveMw + prices.regUp * sold.regUpMw + prices.regDown * sold.regDownMw,
    );
    const { lostPayUsd, penaltyUsd } = allServicesOf(earned.trading);
    expect(lostPayUsd).toBeGreaterThan(1);
    expect(lostPayUsd + penaltyUsd).toBeCloseTo(fullPayUsd - earned.period.ancillary, 6);
    expect(text).toContain(`${dollars(perYear * lostPayUsd)} ${dollars(perYear * penaltyUsd)}`);
    expect(summary).toContain(`penalty, $ a year ${whole(perYear * (lostPayUsd + penaltyUsd))}\n`);
  });

  it('says why the gain is set apart and what is left out, and nothing of the hour-ahead market', () => {
    for (const each of [text, summary]) expect(each).toContain('a bet on the spread');
    expect(text).toContain("CAISO's third settlement");
    expect(text + summary).not.toMatch(/an interval ahead|hour.ahead|NaN|undefined|Infinity/);
  });

  it('ranks rivals without their gains', () => {
    const { design, scenario } = run.result;
    const withMoney = (operating, dayAheadGain) =>
      earningsOf(design, scenario, { ...earned.period, operating, dayAheadGain }, 120);
    const benchmarks = benchmarksOf({
      solar: withMoney(10_000, 0),
      schedule: withMoney(90_000, 60_000),
      mpc: withMoney(40_000, -5000),
      policy: withMoney(41_000, 1000),
      bound: withMoney(50_000, undefined),
    });
    const result = { ...run.result, results: [{ ...earned, benchmarks }] };
    const page = textOf(runReport({ ...run, result }, []));
    expect(page).toContain('without the day-ahead gain, against its rivals');
    expect(page).toContain(`followed ${dollars(withMoney(30_000, 0).annual.netProfit)} MPC`);
    expect(page).not.toContain('Best constant');
    expect(summaryOf(result)).toMatch(/followed +30,000 +60.0% +50.0%/);
  });

  it("judges the battery without either plant's gain", () => {
    const { design, scenario } = run.result;
    const solar = { design: { ...design, batteryMw: 0, batteryMwh: 0 }, period: earned.period };
    const luckier = {
      ...earned.period,
      operating: earned.period.operating + 1e6,
      dayAheadGain: earned.period.dayAheadGain + 1e6,
    };
    const [usual, lucky] = [earned.period, luckier].map((period) =>
      batteryGainOver([solar], run.result, earningsOf(design, scenario, period, 120), 120),
    );
    expect(lucky.batteryGain).toBeCloseTo(usual.batteryGain, 4);
    expect(summaryOf({ ...run.result, results: [{ ...earned, solarOnly: lucky }] })).toMatch(
      /did not pay for itself.*without the day-ahead gain/,
    );
  });

  it('maps designs without their gains, and gives the range both ways', () => {
    const { design } = run.result;
    const cell = { design, netProfit: 700_000, dayAheadGain: 123_000, inTrainedRange: true };
    const rangeOf = (usd) => ({
      p10: usd,
      p50: 2 * usd,
      p90: 3 * usd,
      worstFifth: usd,
      netProfits: [usd, 3 * usd],
    });
    const risk = { ...rangeOf(500), lessGain: rangeOf(400), realYears: 1 };
    const analysis = { ...run.analysis, map: { pvMw: [cell], batteryMw: [cell] }, risk };
    const page = textOf(runReport({ ...run, analysis }, []));
    expect(page).toContain('MW ↓ MWh → 20 15 577 ');
    expect(page).toContain('With it Without it P90, the low case $500 $400 ');
    expect(summaryOf({ ...run.result, analysis })).toContain('the low case: $500 ($400 without it)');
  });

  it('has no gain to set apart when no energy is sold a day ahead', () => {
    const page = textOf(runReport(tradedRun(syntheticDays(2), { dayAheadEnergy: false }), []));
    expect(page).toContain('There is no day-ahead gain');
    expect(page).toContain('services, but no energy,');
    expect(page).not.toContain('Net profit without it');
  });
});

describe("one day's commitments and curves", () => {
  /** Three days whose clock moves by `shiftHours` in the second, which has a spike at noon. */
  function spikedDays(stepMinutes, shiftHours) {
    const series = syntheticDays(3, { stepMinutes });
    const rowOf = (hour) => rowAt(series, series.startMs + hour * 3_600_000);
    series.utcOffsetMinutes.fill(series.utcOffsetMinutes[0] + 60 * shiftHours, rowOf(26));
    series.energyRt[rowOf(36 - shiftHours)] = 5000;
    series.energyRt[rowOf(29)] = -50;
    // The first day had no gate closure, so it is passed over however much it made.
    series.energyRt.fill(9000, 0, rowOf(24));
    return series;
  }

  it.each([
    [60, 0, 24],
    [60, 1, 23],
    [15, -1, 25],
    [5, 1, 23],
  ])(
    'shows the day of a spike, at %i minutes with the clock moved by %i',
    (stepMinutes, shiftHours, hours) => {
      const spiked = tradedRun(spikedDays(stepMinutes, shiftHours));
      const page = runReport(spiked, []);
      expect(textOf(page)).toContain('2030-01-02 is the day');
      expect(page.includes(`it has ${hours} hours`)).toBe(hours !== 24);

      const charts = chartsOf(page);
      const [prices, energy] = ['Energy prices', 'Energy'].map((name) =>
        charts.find(({ caption }) => caption === name),
      );
      const rows = spiked.intervals.slice(1440 / stepMinutes, (60 * (24 + hours)) / stepMinutes);
      expect(energy.xAxis.max).toBe(hours);
      expect(energy.series.map(({ values }) => values.slice(0, -1).map(({ y }) => y))).toEqual([
        rows.map(({ commitment }) => expect.closeTo(commitment.energyMw, 0.9)),
        rows.map(({ dispatch }) => expect.closeTo(dispatch.poiMw, 0.9)),
      ]);
      const [noon] = prices.xAxis.ticks.find(([, label]) => label === '12:00');
      expect(prices.series[1].values.find(({ x }) => x === noon).y).toBe(5000);
      expect(prices.yAxis).toMatchObject({ min: -50, max: 5000, isCompressed: true });

      const offers = charts.filter(({ series }) => series[0].label === 'Cleared');
      expect(offers.map(({ series }) => series[0].values[0].y)).toEqual(expect.arrayContaining([-50, 5000]));
      expect(offers).toHaveLength(4);
      for (const { series, yAxis } of offers) {
        const [[cleared], , curve] = series.map(({ values }) => values);
        const drawn = curve.map(({ x, y }) => ({ mw: x, usdPerMwh: y }));
        expect([curve[0].y, curve.at(-1).y]).toEqual([yAxis.min, yAxis.max]);
        expect(mwAt(drawn, cleared.y)).toBeCloseTo(cleared.x, 0.5);
      }
    },
  );

  it('shows a file of a few hours', () => {
    const page = runReport(tradedRun(sliceSeries(syntheticDays(1), 13, 15)), []);
    expect(page).toContain('The file holds 2 of its hours');
    expect(page).not.toMatch(/NaN|undefined|Infinity|null/);
  });

  it('cuts a curve at the axis, and keeps its upright rises', () => {
    const points = [
      { usdPerMwh: 10, mw: 0 },
      { usdPerMwh: 10, mw: 2 },
      { usdPerMwh: 1010, mw: 12 },
    ];
    expect(curveWithin(points, priceAxis([-1, 90]))).toEqual([
      { usdPerMwh: -20, mw: 0 },
      ...points.slice(0, 2),
      { usdPerMwh: 100, mw: 2.9 },
    ]);
  });
});
