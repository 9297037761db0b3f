import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/service/limits.js';
import { openApiDocument } from '../../src/service/openapi.js';
import { bidBodySchema } from '../../src/service/request-bodies.js';
import { satisfies } from '../core/validation/satisfies.js';
import { projectPath, readJson } from '../support/files.js';
import { problemsOf, valueOf } from '../support/market.js';

const text = JSON.stringify(openApiDocument({ ...DEFAULT_LIMITS, maxDesigns: 2 }));
const document = JSON.parse(text);
const { schemas } = document.components;
const observed = { timestamp: '2030-06-01T11:00:00Z', pv: 0.8, energy: 20, reserve: 1, regUp: 2, regDown: 9 };
const stateOf = (version) => readJson(projectPath(`test/fixtures/format-${version}/bidding-state.json`));
const start = '2030-06-01T12:00:00Z';

it('has a schema for every reference', () => {
  const names = new Set(text.match(/(?<=#\/components\/schemas\/)\w+/g));
  expect([...names].sort()).toEqual(Object.keys(schemas).sort());
});

it.each([
  { start, history: [observed], design: '15/10/20', stepMinutes: 60 },
  { start, design: { pvMw: 1, batteryMw: 1, batteryMwh: 1 }, scenario: { market: { regUpCapMw: null } } },
  { observed, state: stateOf(1) },
  { observed, state: stateOf(2) },
])('describes a bid that the service takes (%#)', (fields) => {
  const body = { soc: 0.5, ...fields };
  valueOf(bidBodySchema.check(body, ''));
  expect(satisfies(schemas.BidRequest, body, document)).toBe(true);
});

it.each([
  { soc: 2 },
  { begin: start },
  { history: [{ ...observed, pv: 2 }] },
  { scenario: { battery: { minSoc: 2 } } },
  { scenario: { batery: {} } },
  { state: { ...stateOf(2), hasBid: 1 } },
])('rules out a bid that the service refuses (%#)', (fields) => {
  const body = { soc: 0.5, start, ...fields };
  expect(problemsOf(bidBodySchema.check(body, ''))).toHaveLength(1);
  expect(satisfies(schemas.BidRequest, body, document)).toBe(false);
});

it("gives the service's own limit on designs", () => {
  const takes = (count) =>
    satisfies(schemas.EvaluateRequest, { data: [observed], designs: Array(count).fill('1/1/1') }, document);
  expect([takes(2), takes(3)]).toEqual([true, false]);
});

// A generated client would send them, and they would override the model's own scenario.
it('gives no defaults for the settings', () =>
  expect(JSON.stringify(schemas.ScenarioSettings)).not.toContain('"default"'));
