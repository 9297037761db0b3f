import type { Design } from '../../core/plant/design.js';
import { dollars } from '../../core/results/figures.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import { describeHours, type DataLabel } from './data-files.js';
import { lessGain } from './trading.js';

export const BENCHMARK_LABELS = {
  solar: 'Solar, no battery or services',
  constant: 'Best constant, in hindsight',
  schedule: 'Day-ahead schedule, followed',
  mpc: 'MPC',
  policy: 'This policy',
  bound: 'Bound, with perfect foresight',
} as const;

/** `size` and `train` choose the constant action on the training hours, and `evaluate` on each file itself. */
export const describeConstant = (command: string): string =>
  command === 'evaluate' ? 'Constant policy, chosen with hindsight' : 'Constant policy';

/** Whether a sized plant's battery paid for itself on one file, in a sentence. */
export function batteryVerdict(
  hours: DataLabel,
  {
    design,
    batteryGain,
    batteryPaidForItself,
  }: { design: Design; batteryGain: number; batteryPaidForItself: boolean | null },
  scenario: Scenario,
): string {
  const rival =
    design.pvMw > 0
      ? `the best solar-only plant (${design.pvMw} MW)`
      : 'building nothing, which beats every solar-only plant within the sizing limits';
  const verdict =
    batteryPaidForItself === null
      ? 'no battery was chosen'
      : `the battery ${batteryPaidForItself ? 'paid' : 'did not pay'} for itself`;
  return `On ${describeHours(hours)} ${verdict}: this plant nets ${dollars(Math.abs(batteryGain))} a year ${batteryGain < 0 ? 'less' : 'more'} than ${rival}${lessGain(scenario)}.`;
}
