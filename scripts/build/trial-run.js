// Runs the command's bundle on a little data, and stores the bytecode that this compiled. A cache of every function
// would be three times the size, and take about as long to load as it saved.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as errors from '../../dist/core/validation/errors.js';
import { codeCacheOf, compileBundle } from '../../dist/effects/bundle/bundle-script.js';
import { runBundle } from '../../dist/effects/bundle/run-bundle.js';

const bundle = pathToFileURL(process.argv[2]);
const script = compileBundle(bundle);
const folder = mkdtempSync(join(tmpdir(), 'sunstack-build-'));
const data = join(folder, 'sample.csv');
const COMMANDS = [
  ['data', 'sample', '--days', '14', '--out', data],
  ['evaluate', '--policy', 'caiso', '--data', data, '--device', 'cpu'],
];

try {
  for (const args of COMMANDS) {
    process.argv.splice(2, Infinity, ...args);
    await runBundle(bundle, errors, script);
    if (process.exitCode !== 0) throw new Error(`sunstack ${args.join(' ')} failed`);
  }
  writeFileSync(codeCacheOf(bundle), script.createCachedData());
} finally {
  rmSync(folder, { recursive: true, force: true });
}
