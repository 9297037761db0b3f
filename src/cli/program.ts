import { Command, CommanderError } from 'commander';
import { VERSION } from '../effects/package.js';
import { addBoundCommand } from './commands/bound.js';
import { addDataCommands } from './commands/data.js';
import { addEvaluateCommand } from './commands/evaluate.js';
import { addReportCommand } from './commands/report.js';
import { addServiceCommands } from './commands/service.js';
import { addStudyCommands } from './commands/study.js';
import { addTrainingCommands } from './commands/training.js';
import { addVerifyCommand } from './commands/verify.js';
import { EXIT, type Finish } from './exit-status.js';

/** Every command. Each loads its pipeline only when it runs. */
export function buildProgram(finish: Finish): Command {
  const program = new Command('sunstack')
    .description('Size a solar-plus-battery plant, and learn how it should bid.')
    .version(VERSION)
    .exitOverride();
  addTrainingCommands(program, finish);
  addEvaluateCommand(program, finish);
  addBoundCommand(program, finish);
  addVerifyCommand(program, finish);
  addStudyCommands(program, finish);
  addDataCommands(program, finish);
  addReportCommand(program, finish);
  addServiceCommands(program, finish);
  return program;
}

/** Runs one command line, and gives the exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  let status: number = EXIT.done;
  const program = buildProgram((value) => void (status = value));
  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    throw error;
  }
}
