import { Option, type Command } from 'commander';
import type { AuditOptions } from '../../pipelines/audit.js';
import type { VerifyOptions } from '../../pipelines/verify.js';
import type { Finish } from '../exit-status.js';
import {
  decimal,
  DESIGN_HELP,
  once,
  wholeNumber,
  withDateFlags,
  withJson,
  withScenarioFlags,
  withSeed,
  type JsonFlag,
} from '../flags.js';

export function addVerifyCommand(program: Command, finish: Finish): void {
  const command = program
    .command('verify')
    .description('check the laws on generated cases, or on a ledger')
    .addOption(
      new Option('--cases <n>', 'cases for each coupling (default: 100000)')
        .argParser(wholeNumber)
        .conflicts('ledger'),
    )
    .option('--design <sizes>', `${DESIGN_HELP} (default: generated, or that of the ledger's run)`, once)
    .option('--ledger <file>', 'audit this ledger instead', once)
    .addOption(
      new Option(
        '--policy <policy>',
        'try the timing law on this two-settlement policy instead (default: 12 cases)',
      )
        .argParser(once)
        .conflicts('ledger'),
    )
    .option(
      '--tolerance <error>',
      "the error allowed in each of the ledger's figures (default: 1e-6)",
      decimal,
    );

  withJson(withSeed(withDateFlags(withScenarioFlags(command)))).action(
    async (flags: VerifyOptions & Partial<AuditOptions> & JsonFlag & { readonly policy?: string }) => {
      const [{ execute }, { describeAudit, describeTiming, describeVerification }] = await Promise.all([
        import('../execute.js'),
        import('../verdicts.js'),
      ]);
      const failed = ({ holds }: { holds: boolean }): boolean => !holds;
      const { ledger, policy } = flags;
      if (policy !== undefined) {
        const { verifyPolicy } = await import('../../pipelines/verify-policy.js');
        finish(await execute(verifyPolicy({ ...flags, policy }), flags, { text: describeTiming, failed }));
      } else if (ledger === undefined) {
        const { verify } = await import('../../pipelines/verify.js');
        finish(await execute(verify(flags), flags, { text: describeVerification, failed }));
      } else {
        const { audit } = await import('../../pipelines/audit.js');
        finish(await execute(audit({ ...flags, ledger }), flags, { text: describeAudit, failed }));
      }
    },
  );
}
