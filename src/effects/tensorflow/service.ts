import * as Context from 'effect/Context';
import type * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import type { Device } from '../device.js';
import type { OpenTensorFlow } from './back-end.js';

export class TensorFlow extends Context.Tag('sunstack/TensorFlow')<
  TensorFlow,
  { readonly start: (device: Device) => Effect.Effect<OpenTensorFlow, SunstackError> }
>() {}

/** TensorFlow is slow to load, so nothing loads it until training starts. */
export const TensorFlowLive: Layer.Layer<TensorFlow> = Layer.succeed(TensorFlow, {
  start: (device) => attemptAsync(async () => (await import('./back-end.js')).selectBackEnd(device)),
});
