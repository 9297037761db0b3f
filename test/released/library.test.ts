// What the library really hands out, whatever its types say, and the settings that it takes.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { expect, it } from 'vitest';
import { scratch } from '../support/files.js';
import { fieldsOf, settingsIn } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { importEntry, TINY_TRAINING, TWO_DAYS } from './support/product.js';

const { path } = scratch();
const [library, core] = [await importEntry('sunstack'), await importEntry('sunstack/core')];
const [policy, data] = [await library.loadPolicy('caiso'), await library.loadData(TWO_DAYS)];
const start = '2030-06-01T12:00:00-07:00';
const observed = { timestamp: start, pv: 0.9, energy: 12, reserve: 1, regUp: 3, regDown: 11 };

it('a policy, data and a bidding session have their members', async () => {
  const session = await library.startBidding(policy, { start });
  await session.bid({ soc: 0.5 });
  const bid = await session.bid({ soc: 0.5, observed });
  const state = session.save();
  await session.close();
  // Only these are documented as there to be read.
  expectKept('objects/policy', fieldsOf({ card: policy.card, sha256: policy.sha256 }));
  expectKept('objects/data', fieldsOf({ name: data.name, synthetic: data.synthetic, series: data.series }));
  expectKept('objects/bidding-session', fieldsOf(session));
  expectKept('json/bid', fieldsOf(bid));
  expectKept('json/bidding-state', fieldsOf(JSON.parse(JSON.stringify(state))));
});

it('the core has its presets, rule sets and laws', () => {
  expectKept('objects/presets', Object.keys(core.presets));
  expectKept('objects/laws', core.LAW_NAMES);
  for (const rules of [core.physical, core.published]) expectKept('objects/rule-set', fieldsOf(rules));
});

const namesIn = (settings) => settingsIn(settings).map(([name]) => name);
const assignmentsOf = (settings) => settingsIn(settings).map(([name, value]) => `${name}=${value}`);

it('every scenario setting is in each preset, and can be set', async () => {
  for (const scenario of [core.defaultScenario, ...Object.values(core.presets)])
    expectKept('scenario-settings', namesIn(scenario));
  const wanted = core.presets['present-day'];
  const { scenario } = await library.evaluate({ policy, data, set: assignmentsOf(wanted) });
  expect(scenario).toEqual(wanted);
});

it('every training setting is reported, and can be set', async () => {
  const trained = (out, training) => library.train({ data, design: '15/10/20', out: path(out), training });
  const { training } = await trained('first', [TINY_TRAINING]);
  expectKept('training-settings', namesIn(training));
  expect((await trained('second', assignmentsOf(training))).training).toEqual(training);
});
