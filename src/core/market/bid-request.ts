// What live bidding takes, from the library and over HTTP alike.
import { designSchema, type Design } from '../plant/design.js';
import { historySchema, observationSchema, stepMinutesSchema } from '../series/observations.js';
import { timestampSchema } from '../series/time.js';
import { objectOf, optionalKey, type ObjectOf } from '../validation/object-schema.js';
import { described, type Schema } from '../validation/schema.js';
import { numberFrom } from '../validation/value-schemas.js';

export const biddingStartKeys = {
  /** When the first interval to bid starts, in ISO 8601 with an offset. */
  start: described(timestampSchema, 'When the first interval to bid starts'),
  /** The intervals just before `start`, oldest first. A week of them makes the first bids as good as any. */
  history: optionalKey(historySchema, 'The intervals just before start, oldest first'),
  design: optionalKey<string | Design>(designSchema, "The plant, if not the model's own"),
  stepMinutes: optionalKey(
    stepMinutesSchema,
    "The length of an interval, if not that of the model's training",
  ),
};

/** What starts a run of bids. */
export type BiddingStart = ObjectOf<typeof biddingStartKeys>;

export const bidRequestKeys = {
  /** The measured state of charge, as a fraction. */
  soc: described(numberFrom(0, 1, 'a fraction from 0 to 1'), 'The measured state of charge'),
  /** The interval that was last bid. It is left out of the first request alone. */
  observed: optionalKey(
    observationSchema,
    'The interval that was last bid; left out of the first request alone',
  ),
};

export type BidRequest = ObjectOf<typeof bidRequestKeys>;

export const bidRequestSchema: Schema<BidRequest> = objectOf(bidRequestKeys, {
  notAnObject: () => 'bid takes an object with soc',
  unknownKey: 'ignored',
});
