import { describe, expect, it, onTestFinished } from 'vitest';
import { physical } from '../../src/core/index.js';
import { DAYS_READ } from '../../src/core/learning/trading/market-view.js';
import {
  InputError,
  loadPolicy,
  resumeBidding,
  resumeTrading,
  startBidding,
  startTrading,
} from '../../src/library/index.js';
import {
  advance,
  chicagoHours,
  observedFor,
  pricesFor,
  requestFor,
  rowsOf,
  timezone,
  tradingPolicy as policy,
} from '../support/live-trading.js';

const at = (day: number, hour: number, minute = '00') =>
  `2030-06-${String(day).padStart(2, '0')}T${String(hour).padStart(2, '0')}:${minute}:00-05:00`;
const series = chicagoHours(at(1, 0), 24 * 20);
const rows = rowsOf(series);
const hourAhead = await loadPolicy('caiso');
const NOTHING = { energyMw: 0, reserveMw: 0, regUpMw: 0, regDownMw: 0 };

async function closedLater(opening) {
  const session = await opening;
  onTestFinished(session.close);
  return session;
}

const started = (options = {}) =>
  closedLater(startTrading(policy, { start: at(1, 0), timezone, ...options }));

async function sessionAt(call, timestamp, options = {}) {
  const session = await started(options);
  await advance(session, series, call, timestamp);
  return session;
}

const makeDueCall = (session, soc) => session[session.due().call](requestFor(series, session.due(), soc));

async function expectRefused(session, call, request, ...words) {
  const before = session.save();
  const error = await session[call](request).catch((cause) => cause);
  expect(error).toBeInstanceOf(InputError);
  for (const each of words) expect(error.message).toContain(each);
  expect(session.save()).toEqual(before);
}

describe('the order of calls', () => {
  it.each([
    [at(1, 9), ['commit 15', 'prices 15', 'offer', 'commit 24', 'offer']],
    [at(1, 10), ['commit 14', 'prices 14', 'commit 24', 'offer', 'offer']],
    [at(1, 23), ['commit 1', 'prices 1', 'commit 24', 'prices 24', 'offer', 'offer']],
  ])('from %s is %j', async (start, expected) => {
    const session = await started({ start });
    for (const each of expected) {
      const { call, hours = '' } = session.due();
      expect(`${call} ${hours}`.trim()).toBe(each);
      expect((await makeDueCall(session)).due).toEqual(session.due());
    }
  });

  it('refuses a curve or prices before the day is committed, and a curve before it is priced', async () => {
    const session = await started();
    const commitIsDue = `due is commit, for the 24 hours from ${at(1, 0)}.`;
    await expectRefused(session, 'offer', { soc: 0.5 }, 'offer is out of order', commitIsDue);
    await expectRefused(
      session,
      'prices',
      { prices: rows.slice(0, 24) },
      'prices is out of order',
      commitIsDue,
    );
    await session.commit();
    await expectRefused(session, 'offer', { soc: 0.5 }, 'no day-ahead prices', 'due is prices');
    await expectRefused(session, 'commit', {}, 'committed already', 'due is prices');
    await expectRefused(
      session,
      'prices',
      { prices: rows.slice(0, 23) },
      '24 hours',
      'not 23',
      'due is prices',
    );
    await expectRefused(session, 'prices', { prices: rows.slice(1, 25) }, `prices[0] is of ${at(1, 1)}`);
    await expectRefused(session, 'prices', { prices: [{ energy: 1 }] }, 'prices[0].reserve must be');
    await session.prices({ prices: rows.slice(0, 24) });
    await expectRefused(
      session,
      'prices',
      { prices: rows.slice(0, 24) },
      'prices is out of order',
      'due is offer',
    );
  });

  it('takes commitments at gate closure alone, once the interval before it is observed', async () => {
    const session = await sessionAt('offer', at(1, 9));
    await expectRefused(
      session,
      'commit',
      { observed: rows[8] },
      `gate closure, at ${at(1, 10)}`,
      'due is offer',
    );
    await makeDueCall(session);
    const due = `due is commit, for the 24 hours from ${at(2, 0)}, with ${at(1, 9)} as observed.`;
    await expectRefused(session, 'offer', { soc: 0.5, observed: rows[9] }, 'the gate has closed', due);
    await expectRefused(session, 'commit', {}, 'observed is needed', due);
    expect((await session.commit({ observed: rows[9] })).notices).toEqual([]);
    await expectRefused(session, 'commit', {}, 'commit is out of order', 'due is offer');
    await expectRefused(session, 'offer', { soc: 0.5, observed: rows[9] }, 'cannot be repeated');
    await expectRefused(session, 'offer', { soc: 0.5, observed: rows[10] }, 'has not been offered');
    expect((await session.offer({ soc: 0.5 })).timestamp).toBe(at(1, 10));
  });

  it('refuses a skipped, repeated, missing or unreadable interval', async () => {
    const session = await sessionAt('offer', at(1, 3));
    const offering = (observed, ...words) =>
      expectRefused(session, 'offer', { soc: 0.5, observed }, ...words);
    await offering(rows[3], `skips the interval of ${at(1, 2)}`, 'due is offer');
    await offering(rows[1], 'cannot be repeated', 'due is offer');
    await offering(undefined, 'observed is needed');
    await offering({ ...rows[2], energyRt: NaN }, 'observed.energyRt must be');
    await offering({ ...rows[2], timestamp: undefined }, 'observed.timestamp must be');
  });

  it('lets one of two calls that are made at once through', async () => {
    const session = await started();
    const both = await Promise.allSettled([session.commit(), session.commit()]);
    expect(both.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  });

  it("refuses the other market's calls, policies and states", async () => {
    const [trading, bidding] = [
      await started(),
      await closedLater(startBidding(hourAhead, { start: at(1, 0) })),
    ];
    await expectRefused(trading, 'bid', { soc: 0.5 }, 'bid is for the hour-ahead market', 'due is commit');
    for (const call of ['commit', 'prices', 'offer'])
      await expectRefused(bidding, call, {}, `${call} is for the two-settlement market`, 'due is bid');
    await expect(startBidding(policy, { start: at(1, 0) })).rejects.toThrow('Use startTrading');
    await expect(startTrading(hourAhead, { start: at(1, 0), timezone })).rejects.toThrow('Use startBidding');
    await expect(resumeBidding(policy, trading.save())).rejects.toThrow('Use resumeTrading');
    await expect(resumeBidding(hourAhead, trading.save())).rejects.toThrow(
      'state is of the two-settlement market',
    );
    await expect(resumeTrading(policy, bidding.save())).rejects.toThrow('state is of the hour-ahead market');
  });
});

describe("tomorrow's prices", () => {
  it('that come early move no curve before the results hour', async () => {
    const [early, timely] = [await sessionAt('offer', at(1, 10)), await sessionAt('offer', at(1, 10))];
    await early.prices({ prices: rows.slice(24, 48).map((row) => ({ ...row, energy: 900 })) });
    for (let hour = 10; hour < 14; hour++)
      expect((await makeDueCall(early)).offer).toEqual((await makeDueCall(timely)).offer);
    await makeDueCall(timely);
    expect((await makeDueCall(early)).offer).not.toEqual((await makeDueCall(timely)).offer);
  });

  it("that are late leave today's curves to go on, with a notice, until midnight", async () => {
    const session = await sessionAt('prices', at(2, 0), { start: at(1, 12) });
    const offer = () => ({ soc: 0.5, observed: observedFor(series, session.due()) });
    for (let hour = 14; hour < 24; hour++) {
      const { notices, due } = await session.offer(offer());
      expect([notices, due.call]).toEqual([[expect.stringContaining('have not been given')], 'prices']);
    }
    await expectRefused(session, 'offer', offer(), 'no day-ahead prices', 'due is prices');
    await session.prices({ prices: pricesFor(series, session.due()) });
    expect(await session.offer(offer())).toMatchObject({ timestamp: at(2, 0), notices: [] });
  });
});

describe('the clock', () => {
  it.each([
    ['2030-03-10T00:00:00-06:00', 23, ['01:00:00-06:00', '03:00:00-05:00']],
    ['2030-11-03T05:00:00Z', 25, ['01:00:00-05:00', '01:00:00-06:00']],
  ])('gives the day from %s its %i hours', async (start, hours, around) => {
    const { commitments } = await (await started({ start })).commit();
    expect(commitments).toHaveLength(hours);
    expect(commitments.slice(1, 3).map(({ timestamp }) => timestamp.slice(11))).toEqual(around);
  });

  it.each([
    [{ timezone: undefined }, 'startTrading needs timezone'],
    [{ timezone: null }, 'timezone must be text'],
    [{ timezone: 'local' }, 'is not a zone'],
    [{ timezone: 'America/Los_Angeles' }, 'show 2030-05-31T22:00:00-07:00'],
    [{ start: at(1, 0, '15') }, '60-minute intervals'],
    [{ start: at(1, 2), history: rows.slice(0, 1) }, `but ${at(1, 1)} is due`],
    [{ history: [{ ...rows[0], energyRt: undefined }] }, 'history[0].energyRt must be'],
    [{ soc: 50 }, 'soc must be a fraction'],
    [{ set: ['market.structure=hour-ahead'] }, 'trained for the two-settlement market'],
  ])('and the other options are checked (%#)', (options, message) =>
    expect(started(options)).rejects.toThrow(message),
  );
});

describe('a session that starts late', () => {
  it('says that its first gate has closed', async () =>
    expect((await (await started()).commit()).notices).toEqual([
      expect.stringContaining('closed before the session'),
    ]));

  it("with another's history and commitments, goes on just as that one does", async () => {
    const first = await sessionAt('commit', at(2, 0), { start: at(1, 0) });
    const today = await makeDueCall(first);
    await advance(first, series, 'commit', at(3, 0));
    const tomorrow = await makeDueCall(first);
    await advance(first, series, 'offer', at(2, 12));
    const second = await started({ start: at(2, 12), history: rows.slice(0, 36) });
    await second.commit({ commitments: today.commitments.slice(12), plannedSoc: today.plannedSoc });
    await makeDueCall(second);
    await second.commit({ commitments: tomorrow.commitments, plannedSoc: tomorrow.plannedSoc });
    for (let call = 0; call < 30; call++) expect(await makeDueCall(second)).toEqual(await makeDueCall(first));
  });

  it('within an hour, keeps a bounded history and bids the rest of that hour', async () => {
    const fine = chicagoHours(at(1, 0), 24 * 22, 5);
    const history = rowsOf(fine).slice(0, 12 * (24 * 20 + 11) + 7);
    const session = await started({ start: at(21, 11, '35'), stepMinutes: 5, history });
    expect(session.due()).toEqual({ call: 'commit', timestamp: at(21, 11), hours: 13 });
    await advance(session, fine, 'offer', at(21, 12, '05'));
    expect(session.save().pv).toHaveLength(12 * 24 * DAYS_READ);
  });

  it('checks the commitments that it takes over', async () => {
    const session = await started({ start: at(1, 22) });
    const taking = (commitments, ...words) =>
      expectRefused(session, 'commit', { commitments, plannedSoc: 0.5 }, ...words);
    await taking([NOTHING], '2 hours', 'not 1');
    await taking([NOTHING, { ...NOTHING, energyMw: 5000 }], 'commitments[1] breaks the schedule law');
    await taking([NOTHING, { ...NOTHING, timestamp: at(1, 22) }], `must be of ${at(1, 23)}`);
    await expectRefused(session, 'commit', { commitments: [NOTHING, NOTHING] }, 'go together');
    await expectRefused(session, 'commit', { comitments: [] }, 'did you mean commitments');
  });
});

describe('the laws', () => {
  it.each([0, 0.05, 0.95, 1])('let a measured charge of %d through, with a notice', async (soc) => {
    const session = await sessionAt('offer', at(1, 12), { start: at(1, 11), soc });
    expect((await makeDueCall(session, soc)).notices).toEqual([expect.stringContaining(`soc of ${soc}`)]);
  });

  it("withhold commitments and curves that a user's rules make unlawful", async () => {
    const commit = (...inputs) => ({ ...physical.commit(...inputs), energyMw: 10, reserveMw: 0, regUpMw: 0 });
    await expectRefused(
      await started({ rules: { ...physical, commit } }),
      'commit',
      {},
      'broke the schedule law',
    );
    for (const change of [
      { points: [{ usdPerMwh: 0, mw: 11 }] },
      {
        points: [
          { usdPerMwh: 9, mw: 0 },
          { usdPerMwh: 1, mw: 0 },
        ],
      },
      { reserveMw: -1 },
    ]) {
      const offer = (...inputs) => ({ ...physical.offer(...inputs), ...change });
      const session = await sessionAt('offer', at(1, 0), { rules: { ...physical, offer } });
      await expectRefused(session, 'offer', { soc: 0.5 }, 'broke the offer law');
    }
  });

  it("hand back the very error that a user's rules throw", async () => {
    const own = new RangeError('the desk is closed');
    const offer = (plant, decision) => {
      if (decision.soc < 0.2) throw own;
      return physical.offer(plant, decision);
    };
    const session = await sessionAt('offer', at(1, 0), { rules: { ...physical, offer } });
    await expect(session.offer({ soc: 0.15 })).rejects.toBe(own);
  });
});
