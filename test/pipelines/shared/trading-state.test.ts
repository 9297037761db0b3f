import { expect, it } from 'vitest';
import { physical } from '../../../src/core/index.js';
import { dueIn } from '../../../src/core/live/call-order.js';
import { loadPolicy, resumeTrading, startTrading } from '../../../src/library/index.js';
import { savedTrading, tradingStateSchema } from '../../../src/pipelines/shared/trading-state.js';
import { projectPath, readJson } from '../../support/files.js';
import { timezone, tradingPolicy as policy } from '../../support/live-trading.js';
import { problemsOf, scenarioWith, valueOf } from '../../support/market.js';
import { randomTradingModel } from '../../support/trading-model.js';

/** Synthetic. It names no real policy, so that it outlives any model. */
const stored = readJson(projectPath('test/fixtures/format-1/trading-state.json'));
const read = (state) => tradingStateSchema.check(state, 'state');
const live = valueOf(read(stored));
const withBook = (change) => savedTrading({ ...live, dated: { book: { ...live.dated.book, ...change } } });

it('a state of version 1 goes on from where it was saved', async () => {
  const observed = { timestamp: '2030-11-02T11:00:00-05:00', pv: 0.7, energyRt: 31 };
  expect(dueIn(live.dated)).toEqual({
    call: 'offer',
    timestamp: '2030-11-02T12:00:00-05:00',
    observed: observed.timestamp,
  });
  const adopted = savedTrading({ ...live, terms: { ...live.terms, policySha256: policy.sha256 } });
  const session = await resumeTrading(policy, adopted);
  expect((await session.offer({ soc: 0.5, observed })).commitment).toEqual(stored.commitments[1]);
  await expect(session.prices({ prices: [] })).rejects.toThrow('25 hours from 2030-11-03T00:00:00-05:00');
  await session.close();
});

it('is read whatever the order of its keys', () => {
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  expect(valueOf(read(JSON.parse(JSON.stringify(stored), reversed))).dated.book).toEqual(live.dated.book);
});

it.each(Object.keys(stored))('is refused without %s', (key) =>
  expect(problemsOf(read({ ...stored, [key]: undefined }))).toHaveLength(1),
);

it.each([
  [{ ...stored, formatVersion: 2 }, 'Upgrade Sunstack'],
  [{ ...stored, pv: stored.pv.with(3, 0.123) }, 'checksum'],
  [{ ...stored, commitments: stored.commitments.slice(1) }, 'checksum'],
  [{ ...stored, timezone: 'America/Denver' }, 'checksum'],
  [{ ...stored, scenario: { ...stored.scenario, battery: undefined } }, 'checksum'],
  [{ ...stored, energyRt: [null] }, 'state is damaged: state.energyRt[0]'],
  [withBook({ pv: stored.pv.slice(1) }), 'do not fit'],
  [withBook({ prices: [] }), 'do not fit'],
  [withBook({ commitments: [] }), 'do not fit'],
])('is refused once it has been changed (%#)', (state, message) =>
  expect(problemsOf(read(state))).toEqual([expect.stringContaining(message)]),
);

it('is tied to its policy and its rules', async () => {
  const rules = { ...physical, name: 'mine' };
  const session = await startTrading(policy, { start: '2030-06-01T00:00:00-05:00', timezone, rules });
  await session.close();
  const other = await loadPolicy(
    randomTradingModel(scenarioWith({ market: { structure: 'two-settlement' } })),
  );
  await expect(resumeTrading(other, session.save(), { rules })).rejects.toThrow('another policy');
  await expect(resumeTrading(policy, session.save())).rejects.toThrow('saved under the rules mine');
});
