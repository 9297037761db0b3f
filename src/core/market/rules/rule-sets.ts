import type { Scenario } from '../../scenario/scenario.js';
import { STAGES, TRADING_STAGES, type RuleSet } from '../rule-set.js';
import { commitPhysical, settleDayAheadPhysical } from './day-ahead.js';
import { offerPhysical } from './offer.js';
import { allocatePhysical } from './physical-allocation.js';
import { dispatchPhysical } from './physical-dispatch.js';
import { allocatePublished } from './published-allocation.js';
import { dispatchPublished } from './published-dispatch.js';
import { settlePhysical, settlePublished } from './settlement.js';
import { nextSoc } from './storage.js';

/** The paper's market, mended so that every law holds. */
export const physical: Required<RuleSet> = {
  name: 'physical',
  allocate: allocatePhysical,
  dispatch: dispatchPhysical,
  store: nextSoc,
  settle: settlePhysical,
  commit: commitPhysical,
  offer: offerPhysical,
  settleDayAhead: settleDayAheadPhysical,
};

/** The paper's equations as printed. They break several laws, and are kept so that they can be studied. */
export const published: RuleSet = {
  name: 'published',
  allocate: allocatePublished,
  dispatch: dispatchPublished,
  store: nextSoc,
  settle: settlePublished,
};

export const ruleSets: Readonly<Record<Scenario['rules'], RuleSet>> = { physical, published };

const AS_WRITTEN = [{ ...physical }, { ...published }];

/** It goes by the stages, since a program in plain JavaScript can overwrite one of ours. */
export const isBuiltIn = (rules: RuleSet): boolean =>
  AS_WRITTEN.some(
    (ours) =>
      rules.name === ours.name &&
      [...STAGES, ...TRADING_STAGES].every((stage) => rules[stage] === ours[stage]),
  );

/** Their bids depend on this many of the action's first parts. The rest steer only the dispatch. */
export const BIDDING_PARTS = 4;
