// A run in the two-settlement market, played in memory by a small trader whose curves respond to the price.
import { earningsOf } from '../../src/core/finance/annual.js';
import { projectFinance } from '../../src/core/finance/project.js';
import { sensitivityOf } from '../../src/core/finance/sensitivity.js';
import { sumMoney } from '../../src/core/market/money.js';
import { physical } from '../../src/core/market/rules/rule-sets.js';
import { describeData } from '../../src/core/results/data-description.js';
import { tradingNotices } from '../../src/core/results/notices/trading.js';
import { constantTrader } from '../../src/core/rivals/constant-trader.js';
import { hoursOf, stepHoursOf } from '../../src/core/series/series.js';
import { tradeSeries } from '../../src/core/simulation/trading-rollout.js';
import { placeOffer } from '../../src/core/simulation/trading-step.js';
import { withTrading } from '../../src/core/simulation/trading-totals.js';
import { digestLedger } from '../../src/report/ledger-digest.js';
import { actionOf, plantOf } from './market.js';

/** Charge and discharge thresholds, in multiples of the day-ahead price, and the share of free power at each. */
const CURVE = [
  [0.5, -1],
  [0.8, 0],
  [1.2, 0],
  [1.5, 0.5],
  [4, 0.5],
  [400, 1],
];

function curveTrader(plant, series) {
  const action = actionOf({ energy: 0.6, reserve: 0.2, regUp: 0.3, regDown: 0.4 });
  const planner = constantTrader(physical, plant, series, action);
  return {
    commit: planner.commit,
    offer: (row, state, commitment) => {
      const bid = planner.offer(row, state, commitment);
      const level = Math.max(series.energy[row], 10);
      const batteryCurve = CURVE.map(([times, share]) => ({ usdPerMwh: times * level, share }));
      const decision = { soc: state.soc, pvForecast: bid.pvForecast, commitment, batteryCurve };
      return { ...bid, offer: placeOffer(physical, plant, decision) };
    },
  };
}

export function tradedRun(series, market = {}) {
  const overrides = { market: { structure: 'two-settlement', imbalancePenaltyFactor: 0, ...market } };
  const plant = plantOf('15/10/20', overrides, stepHoursOf(series));
  const { design, scenario } = plant;
  const intervals = [...tradeSeries(physical, plant, series, curveTrader(plant, series))];
  const hours = hoursOf(series);
  const { period, annual } = earningsOf(
    design,
    scenario,
    sumMoney(intervals.map(({ money }) => money)),
    hours,
  );
  const results = [
    {
      ...describeData({ name: 'days.csv', sha256: '0'.repeat(64), synthetic: true, series }, []),
      period,
      annual,
      trading: intervals.reduce((sum, interval) => withTrading(sum, plant, interval), undefined),
    },
  ];
  const result = {
    command: 'evaluate',
    design,
    scenario,
    results,
    policy: { kind: 'test' },
    rules: 'physical',
    seed: 1,
    backEnd: {},
    notices: tradingNotices(results),
    versions: { sunstack: 'test' },
  };
  const basisHours = { data: ['days.csv'], hours, yearShare: hours / 8760, netProfit: annual.netProfit };
  const analysis = {
    basis: 0,
    basisHours,
    sensitivity: sensitivityOf(plant, { operatingUsd: period.operating, basisHours }),
    finance: projectFinance(design, scenario, () => annual.operating),
  };
  return { result, analysis, ledgers: [digestLedger(plant, series, (row) => intervals[row])], intervals };
}
