// The child process that runs one job. It stops, at a checkpoint, if its parent goes away.
import * as Effect from 'effect/Effect';
import { messageOf } from '../core/validation/errors.js';
import { STOP_SIGNALS, type ProcessMessage } from '../effects/processes/messages.js';
import { run } from './shared/run-pipeline.js';
import { trainOptionsFor } from './shared/studies/job.js';
import { checkUnchanged } from './shared/studies/job-inputs.js';
import type { JobRequest } from './shared/studies/local.js';
import { train } from './train.js';

const stop = new AbortController();
for (const event of ['disconnect', ...STOP_SIGNALS]) process.on(event, () => stop.abort());

const tellParent = (message: ProcessMessage): Promise<unknown> =>
  new Promise((resolve) => (process.connected ? process.send?.(message, resolve) : resolve(undefined)));

async function trainAndReport({ job, folder, device, threads }: JobRequest): Promise<void> {
  let percent = 0;
  const onProgress = ({ fraction }: { fraction: number }): void => {
    if (Math.floor(100 * fraction) > percent) void tellParent({ fraction });
    percent = Math.floor(100 * fraction);
  };
  try {
    const work = Effect.andThen(checkUnchanged(job), train(trainOptionsFor(job, folder, device, threads)));
    await run(work, { signal: stop.signal, onProgress });
    await tellParent({ _tag: 'Done' });
  } catch (error) {
    await tellParent(
      stop.signal.aborted
        ? { _tag: 'Stopped', reason: 'its process was stopped' }
        : { _tag: 'Failed', reason: messageOf(error) },
    );
  }
  process.exit();
}

process.once('message', (request: JobRequest) => void trainAndReport(request));
