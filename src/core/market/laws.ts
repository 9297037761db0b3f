import type { Plant } from '../plant/plant.js';
import type { Interval } from './interval.js';

const { abs, min, max } = Math;

export const LAW_NAMES = [
  'balance',
  'converter',
  'storage',
  'bid',
  'interconnection',
  'up deliverable',
  'down deliverable',
  'activation',
  'money',
] as const;

export type LawName = (typeof LAW_NAMES)[number];

/** The laws judge what was bid and done, not the forecast or the action behind it. */
export type AuditedInterval = Omit<Interval, 'decision'> & { readonly decision: { readonly soc: number } };

/** One comparison that a law makes. */
export interface Clause {
  /** In words, as `left ≤ right` or `left = right`. */
  readonly statement: string;
  readonly left: number;
  readonly relation: '≤' | '=';
  readonly right: number;
  readonly unit: 'MW' | 'MWh' | '$' | 'SOC';
}

export interface Breach extends Clause {
  readonly law: LawName;
}

/** Gives a clause only if it is broken. Nearly all hold, and making an object of each would slow every evaluation. */
type Check = (statement: string, left: number, right: number, unit?: Clause['unit']) => Clause | undefined;

type Slack = Readonly<Record<Clause['unit'], number>>;

const checking =
  (relation: Clause['relation'], slack: Slack): Check =>
  (statement, left, right, unit = 'MW') => {
    const excess = relation === '=' ? abs(left - right) : left - right;
    // Written so that NaN is a breach.
    const holds = excess <= slack[unit] + 1e-13 * abs(left) && Number.isFinite(left);
    return holds ? undefined : { statement, left, relation, right, unit };
  };

/** The laws share no arithmetic with the rules, so that a slip in a rule cannot hide in its own check. */
function checkLaws(
  { design, scenario, stepHours }: Plant,
  interval: AuditedInterval,
  slack: Slack,
): Record<LawName, (Clause | undefined)[]> {
  const atMost = checking('≤', slack);
  const equal = checking('=', slack);
  const { battery, market, connection } = scenario;
  const { bids, dispatch, money, socEnd } = interval;
  const { pvMw, chargeMw, dischargeMw, poiMw, activationChargeMwh, activationDischargeMwh } = dispatch;
  const { prices, activationHours: hours } = interval.outcome;
  const { soc } = interval.decision;
  const { reserveMw } = bids;

  const inverterMw = scenario.coupling === 'hybrid' ? Infinity : connection.exportLimitMw;
  const availableMw = min(design.pvMw * interval.outcome.pv, inverterMw);
  const upMw = bids.regUpMw - dispatch.undeliveredUpMw;
  const downMw = bids.regDownMw - dispatch.undeliveredDownMw;
  const batteryUpMw = max(upMw - (availableMw - pvMw), 0);
  const batteryDownMw = max(downMw - pvMw, 0);
  const dischargeableMwh = battery.dischargeEfficiency * design.batteryMwh * (soc - battery.minSoc);
  const chargeableMwh = (design.batteryMwh * (battery.maxSoc - soc)) / battery.chargeEfficiency;
  const chargedMwh = chargeMw * stepHours + activationChargeMwh;
  const dischargedMwh = dischargeMw * stepHours + activationDischargeMwh;

  return {
    balance: [
      equal('poi = pv − charge + discharge', poiMw, pvMw - chargeMw + dischargeMw, 'MW'),
      atMost('0 ≤ pv', 0, pvMw),
      atMost('pv ≤ available PV', pvMw, availableMw),
    ],
    converter: [
      equal('the lesser of charge and discharge = 0', min(chargeMw, dischargeMw), 0, 'MW'),
      atMost('charge + its activation energy / Δt ≤ battery MW', chargedMwh / stepHours, design.batteryMw),
      atMost(
        'discharge + its activation energy / Δt ≤ battery MW',
        dischargedMwh / stepHours,
        design.batteryMw,
      ),
    ],
    storage: [
      equal(
        'change in stored energy = η_c × charged − discharged / η_d',
        (socEnd - soc) * design.batteryMwh,
        battery.chargeEfficiency * chargedMwh - dischargedMwh / battery.dischargeEfficiency,
        'MWh',
      ),
      atMost('S_min ≤ final SOC', battery.minSoc, socEnd, 'SOC'),
      atMost('final SOC ≤ S_max', socEnd, battery.maxSoc, 'SOC'),
    ],
    bid: [
      atMost('P_min + down bid ≤ energy bid', bids.regDownMw - connection.importLimitMw, bids.energyMw),
      atMost(
        'energy bid ≤ P_max − reserve − up bid',
        bids.energyMw,
        connection.exportLimitMw - reserveMw - bids.regUpMw,
      ),
      atMost('0 ≤ the least service bid', 0, min(reserveMw, bids.regUpMw, bids.regDownMw)),
      atMost('reserve bid ≤ its cap', reserveMw, market.reserveCapMw ?? Infinity),
      atMost('up bid ≤ its cap', bids.regUpMw, market.regUpCapMw ?? Infinity),
      atMost('down bid ≤ its cap', bids.regDownMw, market.regDownCapMw ?? Infinity),
    ],
    interconnection: [
      atMost('P_min + down ≤ poi', downMw - connection.importLimitMw, poiMw),
      atMost('poi ≤ P_max − reserve − up', poiMw, connection.exportLimitMw - reserveMw - upMw),
    ],
    'up deliverable': [
      atMost(
        "discharge + reserve + battery's up ≤ battery MW",
        dischargeMw + reserveMw + batteryUpMw,
        design.batteryMw,
      ),
      atMost(
        "discharge × Δt + reserve × H_res + battery's up × H_up ≤ dischargeable energy",
        dischargeMw * stepHours +
          reserveMw * market.reserveDurationHours +
          batteryUpMw * market.regUpDurationHours,
        dischargeableMwh,
        'MWh',
      ),
      atMost('0 ≤ the lesser of delivered and undelivered up', 0, min(upMw, dispatch.undeliveredUpMw)),
    ],
    'down deliverable': [
      atMost("charge + battery's down ≤ battery MW", chargeMw + batteryDownMw, design.batteryMw),
      atMost(
        "charge × Δt + battery's down × H_dn ≤ chargeable energy",
        chargeMw * stepHours + batteryDownMw * market.regDownDurationHours,
        chargeableMwh,
        'MWh',
      ),
      atMost('0 ≤ the lesser of delivered and undelivered down', 0, min(downMw, dispatch.undeliveredDownMw)),
    ],
    activation: [
      atMost(
        "reserve × h_res + battery's up × h_up ≤ activation discharge",
        reserveMw * hours.reserve + batteryUpMw * hours.regUp,
        activationDischargeMwh,
        'MWh',
      ),
      atMost(
        "battery's down × h_dn ≤ activation charge",
        batteryDownMw * hours.regDown,
        activationChargeMwh,
        'MWh',
      ),
      atMost('activation charge ≤ down × h_dn', activationChargeMwh, downMw * hours.regDown, 'MWh'),
    ],
    money: [
      atMost('0 ≤ imbalance penalty', 0, money.imbalance, '$'),
      equal('energy = price × poi × Δt', money.energy, prices.energy * poiMw * stepHours, '$'),
      atMost(
        'ancillary ≤ price × delivered service',
        money.ancillary,
        stepHours * (prices.reserve * reserveMw + prices.regUp * upMw + prices.regDown * downMw),
        '$',
      ),
      equal(
        'operating = energy + ancillary + activation − imbalance − degradation',
        money.operating,
        money.energy + money.ancillary + money.activation - money.imbalance - money.degradation,
        '$',
      ),
    ],
  };
}

/** Room for floating-point rounding alone. */
const EXACT_TOLERANCE = 1e-10;

/**
 * Every clause of the nine laws that the interval breaks. `tolerance` is the error allowed in each recorded
 * number; it is carried through to each clause by the plant's size and the prices.
 */
export function breachesOf(
  plant: Plant,
  interval: AuditedInterval,
  tolerance: number = EXACT_TOLERANCE,
): Breach[] {
  const { design } = plant;
  const { prices } = interval.outcome;
  const size =
    10 + design.pvMw + design.batteryMw + design.batteryMwh / plant.scenario.battery.chargeEfficiency;
  const priceSum = abs(prices.energy) + abs(prices.reserve) + abs(prices.regUp) + abs(prices.regDown);
  const power = tolerance * (size + 1 / plant.stepHours);
  const slack = { SOC: tolerance, MW: power, MWh: power, $: tolerance * (size + 2 * priceSum) };

  const clauses = checkLaws(plant, interval, slack);
  const breaches: Breach[] = [];
  for (const law of LAW_NAMES) {
    for (const clause of clauses[law]) if (clause !== undefined) breaches.push({ law, ...clause });
  }
  return breaches;
}

/** The storage law between rows of a ledger: each starts where the last ended, and the first within limits. */
export function carryOverBreaches(
  { scenario: { battery } }: Plant,
  socBefore: number | undefined,
  soc: number,
  tolerance: number,
): Breach[] {
  const slack = { SOC: tolerance, MW: tolerance, MWh: tolerance, $: tolerance };
  const [atMost, equal] = [checking('≤', slack), checking('=', slack)];
  const clauses =
    socBefore === undefined
      ? [
          atMost('S_min ≤ starting SOC', battery.minSoc, soc, 'SOC'),
          atMost('starting SOC ≤ S_max', soc, battery.maxSoc, 'SOC'),
        ]
      : [equal("starting SOC = the last row's final SOC", soc, socBefore, 'SOC')];
  return clauses.flatMap((clause) => (clause ? [{ law: 'storage', ...clause }] : []));
}

const readable = (value: number): number => Number(value.toPrecision(8));

export const describeBreach = ({ statement, left, relation, right, unit }: Breach): string =>
  `needs ${statement}, but ${readable(left)} ${relation === '=' ? '≠' : '>'} ${readable(right)} (${unit})`;
