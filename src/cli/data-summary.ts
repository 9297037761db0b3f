import { whole } from '../core/results/figures.js';
import { CHANNELS } from '../core/series/series.js';
import type { Imported } from '../pipelines/data/import.js';
import { CHANNEL_COLUMNS } from '../tables/data-file/data-rows.js';
import type { Inspection } from '../tables/data-file/inspection.js';
import { columnsOf } from './text-layout.js';

const GAPS_SHOWN = 10;

export const describeImport = ({ out, rows, from, to, stepMinutes, filled }: Imported): string =>
  `Wrote ${whole(rows)} rows of ${stepMinutes} minutes to ${out}, from ${from} to ${to}.` +
  (filled.length > 0 ? ` Values made up to fill gaps: ${whole(filled.length)}.` : '');

export function describeInspection(inspection: Inspection): string {
  const { gaps, ranges } = inspection;
  const figure = (value: number): string => String(Number(value.toFixed(3)));
  return [
    [
      `${inspection.data}${inspection.synthetic ? ' (synthetic)' : ''}`,
      `Span: ${inspection.from} to ${inspection.to}`,
      `Step: ${inspection.stepMinutes} minutes; ${whole(inspection.rows)} rows, ${whole(inspection.hours)} hours`,
      `Gaps: ${gaps.length === 0 ? 'none' : gaps.length}`,
      ...gaps.slice(0, GAPS_SHOWN).map(({ from, hours }) => `  ${figure(hours)} h from ${from}`),
      `Negative-price hours: ${figure(inspection.negativePriceHours)}`,
      `Solar noon: ${inspection.solarNoon ?? 'no whole day of sunshine'}`,
    ].join('\n'),
    columnsOf([
      ['', 'min', 'mean', 'max'],
      ...CHANNELS.map((channel) => [CHANNEL_COLUMNS[channel], ...Object.values(ranges[channel]).map(figure)]),
    ]),
    ...inspection.warnings.map((warning) => `Warning: ${warning}`),
  ].join('\n\n');
}
