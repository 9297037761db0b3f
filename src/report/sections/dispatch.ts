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

export const dispatchSection = (sources: readonly DispatchSource[]): Content =>
  sources.length > 0 &&
  markup`<section class="dispatch"><h2>A week of dispatch</h2>
<label>Data <select id="source">${sources.map(({ name }) => markup`<option>${name}</option>`)}</select></label>
<label>Week from <select id="week"></select></label>
${PANELS.map(({ yTitle }) => plot(yTitle))}${note('Hourly means. Power is before activations, and negative when the plant imports.')}${jsonElement({ sources, panels: PANELS })}</section>\n`;
