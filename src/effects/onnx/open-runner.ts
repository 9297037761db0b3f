import { initialState } from '../../core/plant/state.js';
import { byChannel, type Series } from '../../core/series/series.js';
import type { Device } from '../device.js';
import type { Model } from './model-file.js';
import { policyRunner, type PolicyRunner } from './policy-runner.js';
import { loadOrt, noCuda, openSession, type OnnxSession, type OrtLoader } from './session.js';

export interface OpenRunner extends PolicyRunner {
  readonly release: () => Promise<void>;
}

const NO_PAST: Series = {
  startMs: 0,
  stepMinutes: 60,
  utcOffsetMinutes: new Int16Array(),
  ...byChannel(() => new Float64Array()),
};

async function openOn(model: Model, device: 'cpu' | 'cuda', load: OrtLoader): Promise<OpenRunner> {
  const sessions: OnnxSession[] = [];
  const release = async (): Promise<void> => void (await Promise.all(sessions.map((each) => each.release())));
  try {
    for (const part of [model.forecaster, model.actor]) sessions.push(await openSession(part, device, load));
    const runner = policyRunner(model, sessions[0], sessions[1]);
    // CUDA can load without cuDNN, and then fails only when the LSTM runs. So one decision is made for real.
    if (device === 'cuda') {
      await runner
        .decideNext(NO_PAST, model.card, initialState(model.card.scenario))
        .catch((cause: unknown) => {
          throw noCuda(cause);
        });
    }
    return { ...runner, release };
  } catch (cause) {
    // A broken device may fail to let go too, and the first failure is the one to tell.
    await release().catch(() => undefined);
    throw cause;
  }
}

/** Opens a model's forecaster and actor on one device. `auto` takes CUDA only if both run there. */
export async function openRunner(
  model: Model,
  device: Device,
  load: OrtLoader = loadOrt,
): Promise<OpenRunner> {
  return device === 'auto'
    ? openOn(model, 'cuda', load).catch(() => openOn(model, 'cpu', load))
    : openOn(model, device, load);
}
