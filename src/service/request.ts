// A request as a worker thread gets it, and the reading of its body.
import type * as Effect from 'effect/Effect';
import * as E from 'fp-ts/lib/Either.js';
import { TRADING_CALLS } from '../core/live/call-order.js';
import { NO_SOURCE, refuse, type Checked } from '../core/validation/checked.js';
import { messageOf, type InputError } from '../core/validation/errors.js';
import type { Schema } from '../core/validation/schema.js';
import { shortened } from '../core/validation/shown.js';
import { validated } from '../effects/failures.js';
import { CSV_QUERY_FIELDS } from './request-bodies.js';

/** What may be posted to a model. */
export const MODEL_ROUTES = ['evaluate', 'bid', ...TRADING_CALLS] as const;

export interface ServiceRequest {
  readonly route: (typeof MODEL_ROUTES)[number];
  readonly model: string;
  readonly body: Uint8Array;
  readonly isCsv: boolean;
  readonly query: Readonly<Record<string, string>>;
}

function fieldsOf({ body, isCsv, query }: ServiceRequest): Checked<unknown> {
  const stray = Object.keys(query).find((name) => !isCsv || !CSV_QUERY_FIELDS.includes(name));
  if (stray !== undefined)
    return refuse(
      `unknown query parameter ${shortened(stray)}${isCsv ? '' : '; with JSON, everything goes in the body'}`,
    );
  if (isCsv) return E.right({ ...query, data: body });
  return E.tryCatch(
    (): unknown => JSON.parse(new TextDecoder().decode(body)),
    (cause) => [`the body is not valid JSON: ${messageOf(cause).slice(0, 120)}`],
  );
}

export const bodyOf = <T>(request: ServiceRequest, schema: Schema<T>): Effect.Effect<T, InputError> =>
  validated(
    NO_SOURCE,
    E.flatMap(fieldsOf(request), (fields) => schema.check(fields, '')),
  );
