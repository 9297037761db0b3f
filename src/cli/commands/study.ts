import { join, parse } from 'node:path';
import type { Command } from 'commander';
import type { CompareOptions } from '../../pipelines/compare.js';
import type { StudyOptions } from '../../pipelines/study.js';
import type { WorkerOptions } from '../../pipelines/worker.js';
import type { Finish } from '../exit-status.js';
import {
  decimal,
  DESIGN_HELP,
  once,
  wholeNumber,
  withDateFlags,
  withDevice,
  withJson,
  withLearnerFlags,
  withMarketFlags,
  type JsonFlag,
} from '../flags.js';

const withJobs = (command: Command): Command =>
  withDevice(
    command.option('--jobs <n>', 'jobs at a time on this machine (default: one for each core)', wholeNumber),
  );

const withJobFlags = (command: Command): Command =>
  withJson(withJobs(command.option('--queue <redis-url>', 'send the jobs to workers through Redis', once)));

const ratios = (text: string): number[] => (text === 'none' ? [] : text.split(',').map(decimal));

export function addStudyCommands(program: Command, finish: Finish): void {
  const compareCommand = program
    .command('compare')
    .description('hybrid against co-located, at one design')
    .requiredOption('--data <file>', 'the data file to learn from', once)
    .option('--test <file...>', 'data files to score on, which training never sees')
    .requiredOption('--design <sizes>', DESIGN_HELP, once)
    .option(
      '--out <folder>',
      'the folder to write; a rerun does only what is missing',
      join('runs', 'compare'),
    )
    .option('--seeds <n>', 'runs for each coupling (default: 3)', wholeNumber)
    .option(
      '--oversizing <ratios>',
      'array sizes to sweep, over the export limit, or none (default: 1,1.5,2)',
      ratios,
    );
  withJobFlags(withLearnerFlags(withDateFlags(withMarketFlags(compareCommand)))).action(
    async (flags: CompareOptions & JsonFlag) => {
      const [{ execute }, { describeComparison }, { compare }] = await Promise.all([
        import('../execute.js'),
        import('../study-summary.js'),
        import('../../pipelines/compare.js'),
      ]);
      finish(
        await execute(compare(flags), flags, { text: (result) => describeComparison(result, flags.out) }),
      );
    },
  );

  const studyCommand = program
    .command('study')
    .description('scenarios × data × seeds × learners')
    .argument('<file>', 'the study, in YAML or JSON')
    .option(
      '--out <folder>',
      "the folder to write; a rerun does only what is missing (default: runs/ and the file's name)",
      once,
    )
    .option('--data <file...>', "data files in place of the study's own");
  withJobFlags(withDateFlags(studyCommand)).action(
    async (file: string, flags: Partial<StudyOptions> & JsonFlag) => {
      const [{ execute }, { describeStudy }, { study }] = await Promise.all([
        import('../execute.js'),
        import('../study-summary.js'),
        import('../../pipelines/study.js'),
      ]);
      const out = flags.out ?? join('runs', parse(file).name);
      finish(
        await execute(study({ ...flags, file, out }), flags, {
          text: (result) => describeStudy(result, out),
          failed: ({ failures }) => failures.length > 0,
        }),
      );
    },
  );

  withJobs(
    program.command('worker').requiredOption('--queue <redis-url>', 'the queue to take jobs from', once),
  )
    .description("run studies' jobs from a queue until stopped")
    .action(async (flags: WorkerOptions) => {
      const [{ execute }, { work }] = await Promise.all([
        import('../execute.js'),
        import('../../pipelines/worker.js'),
      ]);
      finish(await execute(work(flags), {}, { text: () => '', runsUntilStopped: true }));
    });
}
