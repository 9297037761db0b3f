import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { physical, published } from '../../src/core/index.js';
import { accept, NO_SOURCE } from '../../src/core/validation/checked.js';
import { InputError, loadPolicy, resumeBidding, startBidding } from '../../src/library/index.js';
import { checkBiddingState, withChecksum } from '../../src/pipelines/shared/bidding-state.js';
import { projectPath, readJson } from '../support/files.js';
import { near } from '../support/market.js';

const acceptState = (state, owner) => withChecksum(accept(NO_SOURCE, checkBiddingState(state, owner)));
const policy = await loadPolicy('caiso');
const start = '2030-06-01T00:00:00Z';
/** The policy's own mean day, which is as ordinary as history can be. */
const typicalDay = policy.card.typicalDay.map(([pv, energy, reserve, regUp, regDown]) => ({
  pv,
  energy,
  reserve,
  regUp,
  regDown,
}));

async function firstBid(options, soc = 0.5) {
  const session = await startBidding(policy, { start, device: 'cpu', ...options });
  try {
    return { ...(await session.bid({ soc })), state: session.save() };
  } finally {
    await session.close();
  }
}

describe('a live bid', () => {
  it.each([
    ['with no history', {}],
    ['after an ordinary day', { history: typicalDay }],
    ['after a few hours of night', { history: typicalDay.slice(6, 10) }],
    ['under other costs', { scenario: 'present-day' }],
  ])('has no notice %s', async (_, options) => expect((await firstBid(options)).notices).toEqual([]));

  it.each([
    ['At 90/10/20', { design: '90/10/20' }, 0.5],
    ['battery.degradationUsdPerMwh is 30', { set: ['battery.degradationUsdPerMwh=30'] }, 0.5],
    ['step of 15 minutes', { stepMinutes: 15 }, 0.5],
    ['energy averages', { history: typicalDay.map((hour) => ({ ...hour, energy: 10 * hour.energy })) }, 0.5],
    ['not "mine"', { rules: { ...physical, name: 'mine' } }, 0.5],
    ['soc of 0.05', {}, 0.05],
    ['soc of 0.95', {}, 0.95],
  ])('has the notice: %s', async (text, options, soc) =>
    expect((await firstBid(options, soc)).notices).toEqual([expect.stringContaining(text)]),
  );

  it.each([{ rules: 'published' }, { rules: published }, { set: [{ rules: 'published' }] }])(
    'is refused under the published rules, however they are named',
    async (options) => {
      const starting = startBidding(policy, { start, ...options });
      await expect(starting).rejects.toThrow(InputError);
      await expect(starting).rejects.toThrow('published rules');
    },
  );

  it.each([{ energyMw: 10.5 }, { regDownMw: -1 }, { reserveMw: NaN }])(
    "is withheld when a user's rules bid %o, and the session is unchanged",
    async (wrong) => {
      const allocate = (plant, decision) => ({ ...physical.allocate(plant, decision), ...wrong });
      const session = await startBidding(policy, { start, rules: { ...physical, name: 'mine', allocate } });
      const before = session.save();
      await expect(session.bid({ soc: 0.5 })).rejects.toThrow('the rules "mine" broke the bid law');
      expect(session.save()).toEqual(before);
      await session.close();
    },
  );
});

const isGroup = (value) => typeof value === 'object' && value !== null;
const pathsIn = (value) =>
  isGroup(value)
    ? Object.keys(value).flatMap((key) => [[key], ...pathsIn(value[key]).map((path) => [key, ...path])])
    : [];

/** A copy with one value replaced, or lost if `change` gives nothing. */
function changedAt(value, [key, ...rest], change) {
  const inner = rest.length > 0 ? changedAt(value[key], rest, change) : change(value[key]);
  if (Array.isArray(value)) return value.toSpliced(Number(key), 1, ...(inner === undefined ? [] : [inner]));
  return JSON.parse(JSON.stringify({ ...value, [key]: inner }));
}
const lose = () => undefined;

describe('a saved state', async () => {
  const connection = { exportLimitMw: 4, importLimitMw: 4 };
  const { state } = await firstBid({ set: [{ connection }], design: '6/4/8', history: typicalDay.slice(-3) });

  it('shows the loss or the edit of any part', () => {
    const edit = (value) => {
      if (typeof value === 'number') return value === 2 ? 1 : value + 0.001;
      if (typeof value === 'string') return value.replace(/[^1]/, '1');
      return typeof value === 'boolean' ? !value : 1;
    };
    expect(pathsIn(state).length).toBeGreaterThan(70);
    for (const path of pathsIn(state)) {
      for (const change of [lose, edit])
        expect(() => acceptState(changedAt(state, path, change), policy), `${path}`).toThrow(InputError);
    }
  });

  it('is refused by a session when it has lost its connection or its newest history', async () => {
    const resumingWithout = (...path) => resumeBidding(policy, changedAt(state, path, lose));
    await expect(resumingWithout('scenario', 'connection')).rejects.toThrow('lost scenario.connection');
    await expect(resumingWithout('history', '2')).rejects.toThrow('checksum');
  });

  it('survives a store that reorders its keys', () => {
    const survives = fc.property(fc.infiniteStream(fc.integer()), (ranks) => {
      const reorder = (_, value) =>
        isGroup(value) && !Array.isArray(value)
          ? Object.fromEntries(
              Object.entries(value)
                .map((entry) => ({ entry, rank: ranks.next().value }))
                .sort((a, b) => a.rank - b.rank)
                .map(({ entry }) => entry),
            )
          : value;
      expect(acceptState(JSON.parse(JSON.stringify(state, reorder)), policy)).toEqual(state);
    });
    fc.assert(survives, { numRuns: 20 });
  });
});

describe('a stored state', async () => {
  const ercot = await loadPolicy('ercot');
  const storedIn = (version) => readJson(projectPath(`test/fixtures/format-${version}/bidding-state.json`));
  const { request, bid } = readJson(projectPath('test/fixtures/format-1/next-bid.json'));
  const expectStoredBid = async (session) => {
    const next = await session.bid(request);
    await session.close();
    expect(next).toMatchObject({
      timestamp: bid.timestamp,
      bids: near(bid.bids, 3),
      action: near(bid.action, 3),
    });
  };

  it.each([1, 2])('of version %d goes on as it would have, and can be saved again', async (version) => {
    const session = await resumeBidding(ercot, storedIn(version));
    const saved = session.save();
    await expectStoredBid(session);
    expect(saved.formatVersion).toBe(2);
    await expectStoredBid(await resumeBidding(ercot, saved));
  });

  it('of version 1 must have every field and setting that it was saved with', () => {
    const state = storedIn(1);
    // It has no checksum, so the loss of a whole observation cannot be seen.
    for (const path of pathsIn(state).filter((each) => each[0] !== 'history' || each.length !== 2))
      expect(() => acceptState(changedAt(state, path, lose), ercot), `${path}`).toThrow(InputError);
    expect(() => acceptState(state, policy)).toThrow('another policy');
  });

  it('of version 1 under the published rules goes on only under lawful ones', async () => {
    const { scenario, ...rest } = storedIn(1);
    const state = { ...rest, rules: 'published', scenario: { ...scenario, rules: 'published' } };
    await expect(resumeBidding(ercot, state)).rejects.toThrow('published rules');
    await expectStoredBid(await resumeBidding(ercot, state, { rules: 'physical' }));
  });
});
