import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const TRIAL_RUN = fileURLToPath(new URL('trial-run.js', import.meta.url));

/** Stores the bytecode of the command's bundle. The command works without it, so a failure here is only a warning. */
export function writeCodeCache(bundlePath) {
  // V8 stamps a cache with its flags and refuses it under any others, so those of the build are left out.
  const env = { ...process.env, NODE_OPTIONS: '' };
  const { status, stderr } = spawnSync(process.execPath, [TRIAL_RUN, bundlePath], { env, encoding: 'utf8' });
  if (status !== 0)
    console.warn(`The command will start more slowly, because its trial run failed:\n${stderr}`);
}
