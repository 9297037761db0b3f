import type { ObjectiveSetup } from '../pathwise/objective.js';
import type { ThreadTools } from '../training/parallel.js';
import type { TradingEnvironment } from './environment.js';
import type { FlatStepName } from './flat-steps.js';
import type { StepTable, StepTableMaker } from './step-table.js';

export interface TradingTools extends ThreadTools {
  /** A faster stand-in for `plainStepTable`, which must give the same numbers. */
  readonly makeStepTable?: StepTableMaker;
}

/** What both networks' passes are made from. */
export interface PassSetup extends TradingEnvironment, ObjectiveSetup, Pick<ThreadTools, 'workspace'> {
  readonly tableFor: (step: FlatStepName, plants: number) => StepTable;
}
