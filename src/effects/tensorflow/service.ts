import * as Context from 'effect/Context';
import type * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type { TensorOps } from '../../core/learning/training/tensors.js';
import type { BackEnd } from '../../core/results/back-end.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import type { Device } from '../device.js';

export interface OpenTensorFlow {
  readonly ops: TensorOps;
  readonly backEnd: BackEnd;
}

export class TensorFlow extends Context.Tag('sunstack/TensorFlow')<
  TensorFlow,
  { readonly start: (device: Device) => Effect.Effect<OpenTensorFlow, SunstackError> }
>() {}

/** TensorFlow takes a second to load, so nothing loads it until training starts. */
export const TensorFlowLive: Layer.Layer<TensorFlow> = Layer.succeed(TensorFlow, {
  start: (device) =>
    attemptAsync(async () => {
      const [{ selectBackEnd }, { tensorOps }] = await Promise.all([
        import('./back-end.js'),
        import('./tensor-ops.js'),
      ]);
      return { ops: tensorOps, backEnd: await selectBackEnd(device) };
    }),
});
