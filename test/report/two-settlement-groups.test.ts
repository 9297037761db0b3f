import { expect, it } from 'vitest';
import { describeComparison, describeStudy } from '../../src/cli/study-summary.js';
import { describeSweep } from '../../src/cli/sweep-summary.js';
import { earningsOf } from '../../src/core/finance/annual.js';
import { moneyMonoid } from '../../src/core/market/money.js';
import { groupOf } from '../../src/core/results/group.js';
import { defaultScenario } from '../../src/core/scenario/scenario.js';
import { NO_FLOWS } from '../../src/core/simulation/energy-flows.js';
import { comparisonReport } from '../../src/report/comparison-report.js';
import { studyReport } from '../../src/report/study-report.js';
import { plantOf } from '../support/market.js';

// It costs and is paid nothing but its operating revenue.
const { design, scenario } = plantOf('0/0/0', { market: { structure: 'two-settlement' } });
const file = { data: 'a.csv', hours: 8760, seenInTraining: false, synthetic: false };

const earned = (operating, dayAheadGain) =>
  earningsOf(design, scenario, { ...moneyMonoid.empty, energy: operating, operating, dayAheadGain }, 8760);

const runOf = (market, result) => ({
  scenario: market,
  design,
  seed: 1,
  folder: 'a',
  curve: [],
  results: [{ ...file, ...result }],
});
const tradingGroup = (...seeds) => groupOf(seeds.map((usd) => runOf(scenario, earned(...usd))));

const lucky = tradingGroup([900, 600], [400, 0], [500, -200]);
const steady = tradingGroup([450, 0]);

it('ranks a sweep without the gain', () => {
  const rows = [
    { ...earned(900, 600), design: { ...design, pvMw: 1 }, dataIndex: 0 },
    { ...earned(400, 0), design: { ...design, pvMw: 2 }, dataIndex: 0 },
  ];
  expect(describeSweep({ rows, data: [file], scenario })).toMatch(
    /without the day-ahead gain[^]*2\/0\/0 +400\n1\/0\/0 +300/,
  );
});

it('compares couplings by the median of each seed less its own gain', () => {
  const comparison = { design, scenario, seeds: [1, 2, 3], hybrid: lucky, coLocated: steady, oversizing: [] };
  const page = comparisonReport(comparison, [], []);
  expect(page).toContain('lead a year<strong>−$50</strong>');
  expect(page).not.toMatch(/Constant|NaN|undefined|an interval ahead/);
  expect(describeComparison(comparison, 'out')).toMatch(/without it +400 \(300 to 700\) +450/);
});

it('warns when a group leaves over 2% of its service undelivered', () => {
  const flows = { ...NO_FLOWS, serviceSoldMwHours: 100, undeliveredServiceMwHours: 3 };
  const hybrid = groupOf([runOf(scenario, { ...earned(900, 0), flows })]);
  const page = comparisonReport(
    { design, scenario, seeds: [1], hybrid, coLocated: steady, oversizing: [] },
    [],
    [],
  );
  expect(page).toMatch(/Over 2% of committed service is undelivered[^]*<td>3.0%/);
});

it('shows a study of both markets, with a constant rival in one alone', () => {
  const hourAhead = groupOf([runOf(defaultScenario, { ...earned(800), constant: earned(250) })]);
  const groups = Object.entries({ real: lucky, paper: hourAhead }).map(([name, group]) => ({
    ...group,
    scenario: name,
    learner: 'pathwise',
    data: 'a.csv',
    complete: true,
  }));
  const study = { name: 'Both', seeds: [1, 2, 3], groups, failures: [] };
  expect(describeStudy(study, 'out')).toMatch(
    /With the gain +Constant policy\nreal.* 400 \(300 to 700\) +500\npaper.* 800 +250\n/,
  );
  const page = studyReport(study, [], []);
  expect(page).toContain('{"label":"Constant","values":[null,0.3]}');
  expect(page).toContain('This mixes two markets');
  expect(page).not.toMatch(/NaN|undefined|service is undelivered/);
});
