import { describe, expect, it } from 'vitest';
import { inspect } from '../../../src/pipelines/data/inspect.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { csvOf, scratch } from '../../support/files.js';
import { syntheticDays } from '../../support/market.js';

const { write } = scratch();

describe('inspect', () => {
  // The synthetic sun peaks at 11:54 every day. Allowing for the real sun's lateness in these months gives 11:43.
  const series = syntheticDays(120);
  const inspected = (text, options = {}) => run(inspect({ file: write('inspected.csv', text), ...options }));
  const slipped = (firstDay, endDay) =>
    csvOf({
      ...series,
      pv: series.pv.map((value, row) =>
        row >= 24 * firstDay && row < 24 * endDay ? (series.pv[row - 1] ?? 0) : value,
      ),
    });

  it('describes a sound file without a warning', async () => {
    const negativePriceHours = series.energy.filter((usd) => usd < 0).length;
    expect(await inspected(csvOf(series), { longitude: -119 })).toMatchObject({
      hours: 2880,
      gaps: [],
      negativePriceHours,
      usable: true,
      warnings: [],
      solarNoon: expect.stringMatching(/^11:4/),
    });
  });

  it('describes real-time prices, and warns of copies and of faults', async () => {
    const hours = syntheticDays(1);
    const withSpreads = (spreads) =>
      csvOf({
        ...hours,
        energy: hours.energy.map(() => 40),
        energyRt: hours.energy.map((_, row) => 40 + spreads[row % 4]),
      });
    expect(await inspected(withSpreads([0, -50, 200, 10]))).toMatchObject({
      ranges: { energyRt: { min: -10, mean: 80, max: 240 } },
      realTime: {
        meanSpread: 40,
        medianSpread: 5,
        meanAbsoluteSpread: 65,
        spikeHours: 6,
        negativePriceHours: 6,
        copiedShare: 0.25,
      },
      warnings: [expect.stringContaining('copies the day-ahead price in 25% of rows')],
    });
    const faulty = await inspected(withSpreads([1, NaN, 1, 1]));
    expect(faulty).toMatchObject({
      usable: true,
      warnings: [expect.stringMatching(/two-settlement market will refuse it.*line 3, column energy_rt/)],
    });
    expect(faulty.realTime).toBeUndefined();
  });

  it('lists gaps', async () => {
    const text = csvOf(series).replace(/^2030-01-02T0[34].*\n/gm, '');
    expect(await inspected(text)).toMatchObject({
      gaps: [{ from: '2030-01-02T03:00:00-08:00', hours: 2 }],
      usable: false,
    });
  });

  it('warns when solar noon slips by an hour, or the whole file is off', async () => {
    expect((await inspected(slipped(31, 59))).warnings).toEqual([
      expect.stringMatching(/from 2030-02-01 to 2030-02-28: it is \d\d minutes later/),
    ]);
    expect((await inspected(slipped(0, 120), { longitude: -119 })).warnings).toEqual([
      expect.stringContaining('Solar noon looks shifted'),
    ]);
    expect(
      (await inspected(csvOf(series).replaceAll('-08:00', 'Z'), { timezone: 'UTC-8' })).warnings,
    ).toEqual([expect.stringMatching(/falls at 03:4/)]);
  });
});
