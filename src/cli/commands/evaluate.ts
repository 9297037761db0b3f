import { Option, type Command } from 'commander';
import type { EvaluateOptions } from '../../pipelines/evaluate.js';
import type { SweepOptions } from '../../pipelines/sweep.js';
import type { Finish } from '../exit-status.js';
import { DESIGN_HELP, once, wholeNumber, withRunFlags, type JsonFlag } from '../flags.js';

type Flags = EvaluateOptions &
  Pick<SweepOptions, 'samples' | 'jobs'> &
  JsonFlag & { readonly sweep?: string };

export function addEvaluateCommand(program: Command, finish: Finish): void {
  const command: Command = program
    .command('evaluate')
    .description('roll a policy out on data files')
    .requiredOption(
      '--policy <policy>',
      'a run folder, an .onnx file, caiso or ercot (add -two-settlement for that market), mpc, schedule, constant:1,0,0,1,1 or replay',
      once,
    )
    .requiredOption('--data <file...>', 'the data files to play')
    .option('--design <sizes>', `${DESIGN_HELP} (default: the model's own)`, once)
    .option('--sample-activations', 'draw activations at random instead of using their means')
    .option('--benchmarks', 'set the policy beside plain solar, a simple rival, MPC and the bound')
    .option('--ledger <file>', 'write a row for every interval', once)
    .option('--out <folder>', "write a run folder, or a sweep's table", once)
    .addOption(
      new Option(
        '--sweep <grid>',
        'many designs, each part a list or first:last:step, such as 10:20:2.5/5,10/10:40:10',
      ).conflicts(['design', 'benchmarks', 'ledger']),
    )
    .option('--samples <n>', 'in a sweep: draws of the activations for each design', wholeNumber)
    .option('--jobs <n>', 'in a sweep: threads (default: one for each core)', wholeNumber)
    .addOption(
      new Option('--threads <n>', 'the most threads for the report in --out (default: one for each core)')
        .argParser(wholeNumber)
        .conflicts('sweep'),
    );

  withRunFlags(command).action(async (flags: Flags) => {
    const { sweep: designs, sampleActivations, samples = sampleActivations === true ? 1 : undefined } = flags;
    if (designs !== undefined) {
      const [{ execute }, { describeSweep }, { sweep }] = await Promise.all([
        import('../execute.js'),
        import('../sweep-summary.js'),
        import('../../pipelines/sweep.js'),
      ]);
      return finish(
        await execute(sweep({ ...flags, designs, samples }), flags, {
          text: (result) => describeSweep(result, flags.out),
        }),
      );
    }
    if (flags.samples !== undefined)
      command.error('error: --samples needs --sweep, which may be of one design');
    const [{ execute }, { summaryOf }, { evaluate }] = await Promise.all([
      import('../execute.js'),
      import('../summary.js'),
      import('../../pipelines/evaluate.js'),
    ]);
    finish(
      await execute(evaluate(flags), flags, {
        text: (result) => summaryOf(result, flags.out),
      }),
    );
  });
}
