import type { Bids } from '../plant/bids.js';
import type { Plant } from '../plant/plant.js';
import type { Dispatch, Outcome } from './interval.js';
import { breachesOf, type Breach } from './laws.js';
import { moneyMonoid } from './money.js';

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

/** The bid law alone can be judged before an interval is played, since it reads nothing but the bids. */
export const bidBreachesOf = (plant: Plant, bids: Bids): Breach[] =>
  breachesOf(plant, {
    bids,
    decision: { soc: 0 },
    outcome: NO_OUTCOME,
    dispatch: NO_DISPATCH,
    socEnd: 0,
    money: moneyMonoid.empty,
  }).filter(({ law }) => law === 'bid');
