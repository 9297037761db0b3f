import type * as Ort from 'onnxruntime-web';
import { loadOrt, type OrtLoader } from '../onnx/session.js';
import { throughGate, type NativeGate } from './native-gate.js';

/** How a worker thread loads onnxruntime: the loading itself, and every call after it, goes through the gate. */
export const gatedLoader =
  (gate: NativeGate): OrtLoader =>
  async (name) => {
    const { InferenceSession, Tensor, env } = await throughGate(gate, () => loadOrt(name));
    const gated = <Call extends (...inputs: never[]) => Promise<unknown>>(call: Call): Call =>
      ((...inputs) => throughGate(gate, () => call(...inputs))) as Call;
    // The session's other methods are left out, so that none can be called around the gate.
    const create = async (
      model: Uint8Array,
      options?: Ort.InferenceSession.SessionOptions,
    ): Promise<Pick<Ort.InferenceSession, 'run' | 'release'>> => {
      const session = await throughGate(gate, () => InferenceSession.create(model, options));
      return { run: gated(session.run.bind(session)), release: gated(session.release.bind(session)) };
    };
    return { InferenceSession: { create } as typeof InferenceSession, Tensor, env };
  };
