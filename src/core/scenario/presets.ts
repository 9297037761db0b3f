import { defaultScenario, type Scenario } from './scenario.js';

const case1: Scenario = {
  ...defaultScenario,
  market: { ...defaultScenario.market, settleActivations: false },
  costs: { ...defaultScenario.costs, batteryLifeYears: 7 },
};

const case2: Scenario = { ...case1, capacity: { ...case1.capacity, durationHours: 8 } };

const case3: Scenario = {
  ...case2,
  costs: {
    ...case2.costs,
    batteryUsdPerKw: 0.9 * case2.costs.batteryUsdPerKw,
    batteryUsdPerKwh: 0.9 * case2.costs.batteryUsdPerKwh,
  },
};

const case4: Scenario = { ...case1, priceScale: { energy: 1, reserve: 3, regUp: 3, regDown: 0.5 } };

/** Capital costs are the paper's. Every figure set here is an assumption; docs/scenarios.md gives the reasoning. */
const presentDay: Scenario = {
  ...defaultScenario,
  costs: {
    ...defaultScenario.costs,
    pvLifeYears: 30,
    batteryLifeYears: 15,
    discountRate: 0.05,
    pvOperatingUsdPerKwYear: 20,
    batteryOperatingUsdPerKwYear: 9.3,
    batteryOperatingUsdPerKwhYear: 6,
  },
  finance: {
    ...defaultScenario.finance,
    projectLifeYears: 30,
    pvFadePerYear: 0.005,
    batteryFadePerYear: 0.015,
  },
};

/** Real markets charge little or nothing for missing an instruction. */
const twoSettlement: Scenario = {
  ...defaultScenario,
  market: { ...defaultScenario.market, structure: 'two-settlement', imbalancePenaltyFactor: 0 },
};

export const presets = {
  default: defaultScenario,
  'present-day': presentDay,
  'two-settlement': twoSettlement,
  'paper-case-1': case1,
  'paper-case-2': case2,
  'paper-case-3': case3,
  'paper-case-4': case4,
} as const satisfies Record<string, Scenario>;

export type PresetName = keyof typeof presets;

export const isPresetName = (name: string): name is PresetName => Object.hasOwn(presets, name);

/**
 * A preset is a set of assumptions, and says nothing of where a plant stands. So it takes from `site` the
 * connection, the coupling and what that market pays for capacity.
 */
export const presetAt = (name: PresetName, site: Scenario): Scenario => ({
  ...presets[name],
  coupling: site.coupling,
  connection: site.connection,
  capacity: { ...presets[name].capacity, priceUsdPerKwMonth: site.capacity.priceUsdPerKwMonth },
});

export const PRESET_NAMES = Object.keys(presets).join(', ');
