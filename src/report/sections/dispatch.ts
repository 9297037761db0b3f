import type { DispatchSource } from '../html/chart-spec.js';
import { note, plot } from '../html/elements.js';
import { jsonElement, markup, type Content } from '../html/markup.js';
import type { HourlyColumn } from '../ledger-digest.js';

const PANELS: readonly {
  readonly yTitle: string;
  readonly lines: readonly (readonly [HourlyColumn, string])[];
}[] = [
  {
    yTitle: 'Price ($/MWh, $/MW·h)',
    lines: [
      ['energyPrice', 'Energy'],
      ['realTimePrice', 'Real-time energy'],
      ['dayAheadPrice', 'Day-ahead energy'],
      ['reservePrice', 'Reserve'],
      ['upPrice', 'Regulation up'],
      ['downPrice', 'Regulation down'],
    ],
  },
  {
    yTitle: 'PV (MW)',
    lines: [
      ['pvUsed', 'Used'],
      ['pvAvailable', 'Available'],
    ],
  },
  {
    yTitle: 'Energy (MW)',
    lines: [
      ['injected', 'Injected'],
      ['bid', 'Bid'],
      ['soldDayAhead', 'Sold a day ahead'],
      ['instruction', 'Instruction'],
    ],
  },
  {
    yTitle: 'Services sold (MW)',
    lines: [
      ['reserve', 'Reserve'],
      ['up', 'Regulation up'],
      ['down', 'Regulation down'],
    ],
  },
  { yTitle: 'State of charge (%)', lines: [['soc', 'State of charge']] },
];

/** Each market has lines of its own, and a study may hold both. */
const panelsFor = (sources: readonly DispatchSource[]): typeof PANELS =>
  PANELS.map(({ yTitle, lines }) => ({
    yTitle,
    lines: lines.filter(([column]) => sources.some(({ columns }) => column in columns)),
  }));

export const dispatchSection = (sources: readonly DispatchSource[]): Content =>
  sources.length > 0 &&
  markup`<section class="dispatch"><h2>A week of dispatch</h2>
<label>Data <select id="source">${sources.map(({ name }) => markup`<option>${name}</option>`)}</select></label>
<label>Week from <select id="week"></select></label>
${PANELS.map(({ yTitle }) => plot(yTitle))}${note('Hourly means. Power is before activations, and negative when the plant imports.')}${jsonElement({ sources, panels: panelsFor(sources) })}</section>\n`;
