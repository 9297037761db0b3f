import { Option, type Command } from 'commander';
import type { Diagnosis } from '../../pipelines/doctor.js';
import type { ServeOptions } from '../../service/serve.js';
import type { Finish } from '../exit-status.js';
import { decimal, once, wholeNumber, withDevice, withJson, type JsonFlag } from '../flags.js';

const describeDiagnosis = ({ checks, versions }: Diagnosis): string =>
  [
    `Sunstack ${versions.sunstack} on Node ${versions.node}. For each job, the first back end that loads is used, but training without a GPU uses WASM.`,
    ...[...new Set(checks.map(({ job }) => job))].flatMap((job) => [
      `\n${job}`,
      ...checks
        .filter((check) => check.job === job)
        .map(
          ({ backEnd, loads, version, reason }) =>
            `  ${backEnd.padEnd(26)}${loads ? `loads (${version})` : `no: ${reason}`}`,
        ),
    ]),
    '\ndocs/back-ends.md says how to get the native and CUDA back ends.',
  ].join('\n');

export function addServiceCommands(program: Command, finish: Finish): void {
  const command = program
    .command('serve')
    .description('evaluate and bid over HTTP')
    .option(
      '--models <folder>',
      'a folder of .onnx files and run folders (default: the shipped models)',
      once,
    )
    .option('--host <address>', 'anything but loopback needs a token (default: 127.0.0.1)')
    .option('--port <n>', '0 takes any free port (default: 8787)', wholeNumber)
    .addOption(
      new Option('--token <secret>', 'the bearer token that clients must send').env('SUNSTACK_TOKEN'),
    )
    .option('--jobs <n>', 'evaluations at a time (default: one for each core)', wholeNumber)
    .option('--max-body-mb <n>', 'the largest body (default: 10)', decimal)
    .option(
      '--max-held-mb <n>',
      'memory for bodies, for evaluation and for bids each (default: 64, or two of the largest)',
      decimal,
    )
    .option('--max-designs <n>', 'the most designs in a request (default: 1000)', wholeNumber)
    .option('--max-queue <n>', 'the most requests waiting or running (default: 64)', wholeNumber);
  withDevice(command).action(async (flags: ServeOptions) => {
    const [{ execute }, { serve }] = await Promise.all([
      import('../execute.js'),
      import('../../service/serve.js'),
    ]);
    finish(await execute(serve(flags), {}, { text: () => '', runsUntilStopped: true }));
  });

  withJson(program.command('doctor'))
    .description('show which back ends load, and why the others do not')
    .action(async (flags: JsonFlag) => {
      const [{ execute }, { doctor }] = await Promise.all([
        import('../execute.js'),
        import('../../pipelines/doctor.js'),
      ]);
      finish(await execute(doctor(), flags, { text: describeDiagnosis, failed: ({ ready }) => !ready }));
    });
}
