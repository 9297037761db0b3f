import type { Comparison } from '../../core/results/comparison.js';
import type { GroupResult } from '../../core/results/group.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import { chart, section, sideBySide, thousands } from '../html/elements.js';
import type { Content } from '../html/markup.js';
import { rankedNetProfit } from '../wording/groups.js';
import { lessGain } from '../wording/trading.js';

export function oversizingSection({ oversizing, scenario }: Comparison, shown: number): Content {
  const sweep = oversizing.toSorted((a, b) => a.ratio - b.ratio);
  const line = (
    label: string,
    side: 'hybrid' | 'coLocated',
    yOf: (result: GroupResult) => number,
  ): { label: string; values: { x: number; y: number }[] } => ({
    label,
    values: sweep.map((pair) => ({ x: pair.ratio, y: yOf(pair[side].results[shown]) })),
  });
  const profit = (each: GroupResult): number => thousands(rankedNetProfit(each).median);
  const yearlyMwh =
    (part: 'clippedMwh' | 'clippedRecoveredMwh') =>
    ({ flows, hours }: GroupResult): number =>
      Math.round((flows[part].median * HOURS_PER_YEAR) / hours);
  const axis = { kind: 'line', xTitle: 'Array over export limit (MW/MW)' } as const;
  return (
    sweep.length > 0 &&
    section(
      'A larger array',
      sideBySide(
        chart(`Net profit${lessGain(scenario)}, on the first seed`, {
          ...axis,
          yTitle: 'Net profit (k$ a year)',
          series: [line('Hybrid', 'hybrid', profit), line('Co-located', 'coLocated', profit)],
        }),
        chart('Sunshine above the export limit', {
          ...axis,
          yTitle: 'Energy (MWh a year)',
          series: [
            line('Recovered by the hybrid', 'hybrid', yearlyMwh('clippedRecoveredMwh')),
            line('All of it', 'hybrid', yearlyMwh('clippedMwh')),
          ],
        }),
      ),
    )
  );
}
