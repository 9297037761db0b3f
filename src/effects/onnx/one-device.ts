import type { Device } from '../device.js';
import { noCuda, openSession, type OnnxSession, type OrtLoader } from './session.js';

export interface Released {
  readonly release: () => Promise<void>;
}

interface RunnerParts<Runner> {
  readonly parts: readonly Uint8Array[];
  readonly runnerOf: (sessions: readonly OnnxSession[]) => Runner;
  /** Makes one decision for real. CUDA can load without cuDNN, and then fails only when it runs. */
  readonly tryOut: (runner: Runner) => Promise<unknown>;
}

async function openOn<Runner>(
  { parts, runnerOf, tryOut }: RunnerParts<Runner>,
  device: 'cpu' | 'cuda',
  load: OrtLoader,
): Promise<Runner & Released> {
  const sessions: OnnxSession[] = [];
  const release = async (): Promise<void> => void (await Promise.all(sessions.map((each) => each.release())));
  try {
    for (const part of parts) sessions.push(await openSession(part, device, load));
    const runner = runnerOf(sessions);
    if (device === 'cuda') {
      await tryOut(runner).catch((cause: unknown) => {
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

/** Opens a model's parts on one device. `auto` takes CUDA only if all of them run there. */
export const openOnOneDevice = <Runner>(
  model: RunnerParts<Runner>,
  device: Device,
  load: OrtLoader,
): Promise<Runner & Released> =>
  device === 'auto'
    ? openOn(model, 'cuda', load).catch(() => openOn(model, 'cpu', load))
    : openOn(model, device, load);
