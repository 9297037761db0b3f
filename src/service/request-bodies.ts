// Nothing in a request is a path or a module, and any other field is refused.
import * as E from 'fp-ts/lib/Either.js';
import {
  commitRequestKeys,
  offerRequestKeys,
  pricesRequestKeys,
  tradingStartKeys,
} from '../core/live/requests.js';
import { biddingStartKeys, bidRequestKeys } from '../core/market/bid-request.js';
import { designSchema } from '../core/plant/design.js';
import { scenarioOverridesSchema } from '../core/scenario/scenario.js';
import { observationSchema, tradedObservationSchema } from '../core/series/observations.js';
import { refuse } from '../core/validation/checked.js';
import {
  objectOf,
  optionalKey,
  type KeySchemas,
  type ObjectSchema,
} from '../core/validation/object-schema.js';
import { checkedLater, described, guarded, listOf, type TypeOf } from '../core/validation/schema.js';
import { shortened } from '../core/validation/shown.js';
import {
  anyText,
  isText,
  trueOrFalse,
  valueSchema,
  wholeNumberFrom,
} from '../core/validation/value-schemas.js';
import { biddingStateSchema } from '../pipelines/shared/bidding-state.js';
import { MAX_SEED } from '../pipelines/shared/options/run-options.js';
import { tradingStateSchema } from '../pipelines/shared/trading-state.js';

const requestBodyOf = <Keys extends KeySchemas>(keys: Keys): ObjectSchema<Keys> =>
  objectOf(keys, {
    notAnObject: () => 'the body must be a JSON object',
    unknownKey: (name) => `unknown field ${shortened(name)}; the fields are ${Object.keys(keys).join(', ')}`,
  });

/** The readers of data files check the contents. The bytes are those of a `text/csv` body. */
const dataSchema = valueSchema(
  'the text of a data file, or a list of rows',
  {
    oneOf: [
      anyText.json,
      { type: 'array', items: { anyOf: [observationSchema.json, tradedObservationSchema.json] } },
    ],
  },
  (given): given is string | Uint8Array | unknown[] =>
    isText(given) || given instanceof Uint8Array || Array.isArray(given),
);

const overridesSchema = { ...scenarioOverridesSchema, allowed: 'a JSON object of settings' };

const isNotNull = (given: unknown): boolean => given !== null;

/** A request that is too large gets its 413 before its values are checked, so those checks are left for later. */
export const evaluateBodySchema = requestBodyOf({
  data: described(
    checkedLater(dataSchema, isNotNull),
    'Rows are observations, each with a timestamp, and with energyRt for a two-settlement model',
  ),
  design: optionalKey(checkedLater(designSchema, isNotNull), "The plant, if not the model's own"),
  designs: optionalKey(
    checkedLater(listOf(designSchema, 'a list of designs'), Array.isArray),
    'Gives a sweep, in place of design',
  ),
  scenario: optionalKey(
    checkedLater(overridesSchema, (given) => isNotNull(given) && typeof given === 'object'),
    "Settings to lay over the model's own scenario",
  ),
  sampleActivations: optionalKey(trueOrFalse, 'Draw the activations, in place of their means'),
  seed: optionalKey(
    checkedLater(wholeNumberFrom(0, MAX_SEED), (given) => typeof given === 'number'),
    'For those draws',
  ),
  timezone: optionalKey(anyText, 'For timestamps with no offset'),
});

export type EvaluateBody = TypeOf<typeof evaluateBodySchema>;

/** The fields that a `text/csv` body may have in its query. */
export const CSV_QUERY_FIELDS: readonly string[] = ['design', 'timezone'] satisfies (keyof EvaluateBody)[];

export const bidBodySchema = requestBodyOf({
  ...bidRequestKeys,
  state: optionalKey(
    biddingStateSchema,
    'From the last reply, unchanged. It goes with soc and observed alone; without it, start is needed.',
  ),
  ...biddingStartKeys,
  start: optionalKey(biddingStartKeys.start),
  scenario: optionalKey(
    overridesSchema,
    "Settings to lay over the model's own scenario. The published rules are refused.",
  ),
});

export type BidBody = TypeOf<typeof bidBodySchema>;

export const commitBodySchema = requestBodyOf({
  ...commitRequestKeys,
  state: optionalKey(
    tradingStateSchema,
    'From the last reply, unchanged. Without it a session starts, from start, timezone and the keys after them.',
  ),
  ...tradingStartKeys,
  start: optionalKey(tradingStartKeys.start),
  timezone: optionalKey(tradingStartKeys.timezone),
  scenario: optionalKey(overridesSchema, "Settings to lay over the model's own scenario"),
});

export type CommitBody = TypeOf<typeof commitBodySchema>;

const state = described(
  guarded(
    (given) =>
      given === undefined
        ? refuse('state is needed. The call that starts a session is commit.')
        : E.right(given),
    tradingStateSchema,
  ),
  'From the last reply, unchanged',
);

export const pricesBodySchema = requestBodyOf({ ...pricesRequestKeys, state });

export const offerBodySchema = requestBodyOf({ ...offerRequestKeys, state });
