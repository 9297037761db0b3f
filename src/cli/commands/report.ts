import type { Command } from 'commander';
import type { ReportOptions } from '../../pipelines/report.js';
import type { Finish } from '../exit-status.js';
import { withDevice, withJson, type JsonFlag } from '../flags.js';

export function addReportCommand(program: Command, finish: Finish): void {
  withJson(withDevice(program.command('report').argument('<folder>', 'of a run, a comparison or a study')))
    .description("write a folder's report.html again")
    .action(async (folder: string, flags: Omit<ReportOptions, 'folder'> & JsonFlag) => {
      const [{ execute }, { report }] = await Promise.all([
        import('../execute.js'),
        import('../../pipelines/report.js'),
      ]);
      finish(
        await execute(report({ ...flags, folder }), flags, { text: (written) => `Wrote ${written.report}.` }),
      );
    });
}
