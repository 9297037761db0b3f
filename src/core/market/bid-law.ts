// The laws that can be judged before an interval is played, which live bidding holds each answer to.
import type { Bids } from '../plant/bids.js';
import type { Plant } from '../plant/plant.js';
import type { AuditedInterval } from './audited-interval.js';
import { checking, EXACT_TOLERANCE, powerSlackOf } from './clause.js';
import type { Dispatch, Outcome } from './interval.js';
import { breachesOf, under, type Breach } from './laws.js';
import { moneyMonoid } from './money.js';
import { offerClauses } from './offer-law.js';
import { commitmentClauses, startDay } from './schedule-law.js';
import type { Commitment, RealTimeBid } from './trading.js';

const NO_SERVICES = { reserve: 0, regUp: 0, regDown: 0 };
const NO_OUTCOME: Outcome = { pv: 0, prices: { energy: 0, ...NO_SERVICES }, activationHours: NO_SERVICES };
const NO_DISPATCH: Dispatch = {
  pvMw: 0,
  chargeMw: 0,
  dischargeMw: 0,
  poiMw: 0,
  undeliveredUpMw: 0,
  undeliveredDownMw: 0,
  activationChargeMwh: 0,
  activationDischargeMwh: 0,
};

const unplayed = (bids: Bids): AuditedInterval => ({
  bids,
  decision: { soc: 0 },
  outcome: NO_OUTCOME,
  dispatch: NO_DISPATCH,
  socEnd: 0,
  money: moneyMonoid.empty,
});

/** The bid law reads nothing but the bids. */
export const bidBreachesOf = (plant: Plant, bids: Bids): Breach[] =>
  breachesOf(plant, unplayed(bids)).filter(({ law }) => law === 'bid');

/** What one hour's commitment breaks by itself. */
export const commitmentBreachesOf = (plant: Plant, commitment: Commitment): Breach[] => [
  ...under('schedule', commitmentClauses(plant, commitment, EXACT_TOLERANCE)),
  ...bidBreachesOf(plant, commitment),
];

/** For the hours of one day, in order. */
export function scheduleBreachesOf(plant: Plant, commitments: readonly Commitment[]): Breach[] {
  const nextHour = startDay(plant, EXACT_TOLERANCE);
  return commitments.flatMap((commitment) => [
    ...commitmentBreachesOf(plant, commitment),
    ...under('schedule', nextHour(commitment)),
  ]);
}

/** A meter may read past a limit. The battery is then judged to have nothing left on that side. */
function withLimitsAround(plant: Plant, soc: number): Plant {
  const { battery } = plant.scenario;
  const limits = { minSoc: Math.min(battery.minSoc, soc), maxSoc: Math.max(battery.maxSoc, soc) };
  return { ...plant, scenario: { ...plant.scenario, battery: { ...battery, ...limits } } };
}

/** The offer law, as if the real-time price were below the whole curve. No more may be backed than was committed. */
export function offerBreachesOf(
  plant: Plant,
  soc: number,
  commitment: Commitment,
  { offer, pvForecast }: RealTimeBid,
): Breach[] {
  const atMost = checking('≤', { MW: powerSlackOf(plant, EXACT_TOLERANCE) });
  const backing = (['reserveMw', 'regUpMw', 'regDownMw'] as const).flatMap((service) => [
    atMost(`0 ≤ the ${service} that is backed`, 0, offer[service]),
    atMost(`the ${service} that is backed ≤ that committed`, offer[service], commitment[service]),
  ]);
  const interval = {
    ...unplayed({ ...offer, energyMw: offer.points.at(0)?.mw ?? NaN }),
    decision: { soc, pvForecast },
    outcome: { ...NO_OUTCOME, energyRt: -Infinity },
    offer: offer.points,
  };
  return under('offer', [
    ...backing.filter((clause) => clause !== undefined),
    ...offerClauses(withLimitsAround(plant, soc), interval, EXACT_TOLERANCE),
  ]);
}
