import { rankedUsdOf, type MapCell } from '../../core/finance/design-map.js';
import { range } from '../../core/math/lists.js';
import { DESIGN_PART_NAMES, formatDesign } from '../../core/plant/design.js';
import type { Analysis } from '../../core/results/analysis.js';
import { whole } from '../../core/results/figures.js';
import type { Result } from '../../core/results/result.js';
import { note, section, sideBySide } from '../html/elements.js';
import { markup, type Content, type Html } from '../html/markup.js';
import { describeFiles } from '../wording/data-files.js';
import { lessGain } from '../wording/trading.js';

function mapTable(
  part: 'pvMw' | 'batteryMw',
  cells: readonly MapCell[],
  { design, scenario }: Result,
  shadeOf: (usd: number) => number,
): Html {
  const side = Math.sqrt(cells.length);
  const cell = (each: MapCell): Html =>
    markup`<td class="${formatDesign(each.design) === formatDesign(design) ? 'chosen' : ''}" style="background: rgb(86 180 233 / ${shadeOf(rankedUsdOf(each)).toFixed(2)})">${whole(rankedUsdOf(each) / 1000)}${!each.inTrainedRange && '*'}</td>`;
  return markup`<div class="scroll"><table class="map"><caption>Net profit (k$ a year)${lessGain(scenario)}, by ${DESIGN_PART_NAMES[part]} and battery MWh</caption>
<thead><tr><th>MW ↓ MWh →</th>${cells.slice(0, side).map((each) => markup`<th>${each.design.batteryMwh}</th>`)}</tr></thead>
<tbody>${range(side).map((row) => markup`<tr><th>${cells[row * side].design[part]}</th>${cells.slice(row * side, (row + 1) * side).map(cell)}</tr>`)}</tbody></table></div>`;
}

export function mapSection(result: Result, { map, mapData }: Analysis): Content {
  if (map === undefined) return undefined;
  const cells = [...map.pvMw, ...map.batteryMw];
  const [least, most] = [Math.min, Math.max].map((extreme) => extreme(...cells.map(rankedUsdOf)));
  const shadeOf = (usd: number): number => (most > least ? ((usd - least) / (most - least)) ** 2 : 0);
  return section(
    'How flat is the optimum?',
    sideBySide(
      mapTable('pvMw', map.pvMw, result, shadeOf),
      mapTable('batteryMw', map.batteryMw, result, shadeOf),
    ),
    note(
      `The same policy on ${describeFiles(result.results, mapData ?? [result.results[0].data])}. Darker is better, and this run's design is outlined.`,
    ),
    cells.some(({ inTrainedRange }) => !inTrainedRange) &&
      note(
        '* Outside the range that the policy was trained for. A policy of its own may earn more, so the true map is flatter.',
      ),
  );
}
