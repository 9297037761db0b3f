import type { PathwiseTools } from '../../core/learning/pathwise/gradient.js';
import type { TradingTools } from '../../core/learning/trading/pass-setup.js';
import type { Workspace } from '../../core/learning/training/tensors.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import { fastStepTable } from '../compiled-rules/compiled-table.js';
import { fastWindowPlayer } from '../compiled-rules/compiled-windows.js';

/** What each thread trains with, the first included. */
export const threadToolsOf = (workspace: Workspace, rules: RuleSet): PathwiseTools & TradingTools => ({
  workspace,
  rules,
  makeWindowPlayer: fastWindowPlayer,
  makeStepTable: fastStepTable,
});
