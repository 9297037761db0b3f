import { describe, expect, it } from 'vitest';
import { presets } from '../../../../src/core/scenario/presets.js';
import { defaultScenario } from '../../../../src/core/scenario/scenario.js';
import { bound } from '../../../../src/pipelines/bound.js';
import { compare } from '../../../../src/pipelines/compare.js';
import { evaluate } from '../../../../src/pipelines/evaluate.js';
import { resolveData } from '../../../../src/pipelines/shared/options/data-options.js';
import { run } from '../../../../src/pipelines/shared/run-pipeline.js';
import { study } from '../../../../src/pipelines/study.js';
import { sweep } from '../../../../src/pipelines/sweep.js';
import { train } from '../../../../src/pipelines/train.js';
import { csvOf, scratch } from '../../../support/files.js';
import { syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const days = syntheticDays(3);
const sound = write('sound.csv', csvOf(days));
const bare = write('bare.csv', csvOf({ ...days, energyRt: undefined }));
const TWO_SETTLEMENT = presets['two-settlement'];

describe('data without real-time prices is refused in the two-settlement market', () => {
  const given = { data: bare, scenario: 'two-settlement', design: '15/10/20' };
  const policy = 'constant:0,0,0,0,0';
  const file = write('study.yaml', 'scenarios: [two-settlement]\ndata: bare.csv');

  it.each([
    ['evaluate', () => evaluate({ ...given, policy })],
    ['sweep', () => sweep({ ...given, policy, designs: ['15/10/20'] })],
    ['bound', () => bound(given)],
    ['train', () => train({ ...given, out: path('train') })],
    ['train, as a test file', () => train({ ...given, data: sound, test: [bare], out: path('test') })],
    ['compare', () => compare({ ...given, out: path('compare') })],
    ['study', () => study({ file, out: path('study') })],
  ])('by %s', async (_, pipeline) => {
    await expect(run(pipeline())).rejects.toThrow(
      /bare.csv has no energy_rt column.*data import --energy-rt/,
    );
  });
});

it('a bad real-time price stops the two-settlement market alone', async () => {
  const faulty = write('faulty.csv', csvOf({ ...days, energyRt: days.energyRt.with(2, NaN) }));
  await expect(run(resolveData(faulty, {}, TWO_SETTLEMENT))).rejects.toThrow('line 4, column energy_rt');
  expect(await run(resolveData(faulty, {}, defaultScenario))).toHaveLength(1);
});

describe('a notice', () => {
  async function noticesOf(changes, options = {}, scenario = TWO_SETTLEMENT) {
    const notices = [];
    const data = write('changed.csv', csvOf({ ...days, ...changes }));
    await run(resolveData(data, options, scenario), { onNotice: (notice) => notices.push(notice) });
    return notices;
  }
  const inUtc = { utcOffsetMinutes: days.utcOffsetMinutes.map(() => 0) };
  const zeros = days.pv.map(() => 0);

  it("tells of a clock that is not the market's, until its zone is named", async () => {
    expect(await noticesOf(inUtc)).toEqual([expect.stringMatching(/solar noon falls at 19:.*--timezone/)]);
    expect(await noticesOf({ ...inUtc, pv: zeros })).toEqual([expect.stringContaining('times are in UTC')]);
    expect(await noticesOf(inUtc, { timezone: 'America/Los_Angeles' })).toEqual([]);
    expect(await noticesOf(inUtc, {}, defaultScenario)).toEqual([]);
  });

  it('tells of hourly values that are held across finer steps', async () => {
    const quarters = syntheticDays(3, { stepMinutes: 15 });
    const held = (values) => values.map((_, row) => values[row - (row % 4)]);
    expect(await noticesOf(quarters)).toEqual([]);
    expect(
      await noticesOf({ ...quarters, pv: held(quarters.pv), energyRt: held(quarters.energyRt) }),
    ).toEqual([
      expect.stringContaining('holds its sunshine flat'),
      expect.stringContaining('holds its real-time price flat'),
    ]);
  });

  it('tells of absent day-ahead prices', async () => {
    expect(await noticesOf({ energy: zeros })).toEqual([expect.stringContaining('no day-ahead prices')]);
  });
});
