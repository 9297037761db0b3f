import { dollars } from '../../core/results/figures.js';
import type { ChartSpec } from './chart-spec.js';
import { jsonElement, markup, type Content, type Html } from './markup.js';

/** For charts, whose axes are in thousands. */
export const thousands = (usd: number): number => Math.round(usd / 100) / 10;

/** Adding 0 turns -0 into 0. */
export const roundedForChart = (value: number): number =>
  Number(value.toFixed(Math.abs(value) < 10 ? 2 : 1)) + 0;

/** The same, whether or not the value has been through a stored ledger, which keeps ten decimals. */
export const steadilyRounded = (value: number): number => roundedForChart(Number(value.toFixed(6)));

/** An amount, marked with its path in the folder's JSON so that the two can be compared. */
export const amount = (usd: number, path: string): Html =>
  markup`<span data-field="${path}">${dollars(usd)}</span>`;

export const section = (heading: string, ...body: readonly Content[]): Html =>
  markup`<section><h2>${heading}</h2>${body}</section>\n`;
export const paragraph = (...text: readonly Content[]): Html => markup`<p>${text}</p>`;
export const note = (...text: readonly Content[]): Html => markup`<p class="note">${text}</p>`;
export const warning = (text: string): Html => markup`<p class="warning">${text}</p>`;
export const sideBySide = (...parts: readonly Content[]): Html => markup`<div class="pair">${parts}</div>`;

export const cards = (items: readonly (readonly [label: Content, value: Content, below?: Content])[]): Html =>
  markup`<div class="cards">${items.map(([label, value, below]) => markup`<div class="card">${label}<strong>${value}</strong>${below}</div>`)}</div>`;

/** The first cell of each row is its heading. */
export const table = (
  caption: string,
  header: readonly Content[],
  rows: readonly (readonly Content[])[],
): Html =>
  markup`<div class="scroll"><table>${caption !== '' && markup`<caption>${caption}</caption>`}<thead><tr>${header.map((cell) => markup`<th>${cell}</th>`)}</tr></thead><tbody>${rows.map(
    ([label, ...cells]) => markup`<tr><th>${label}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  )}</tbody></table></div>`;

export const plot = (label: string, heightPx?: number): Html =>
  markup`<div class="plot"${heightPx !== undefined && markup` style="height: ${heightPx}px"`}><canvas role="img" aria-label="${label}"></canvas></div>`;

export function chart(caption: string, spec: ChartSpec, givenPx?: number): Html {
  const heightPx = spec.kind === 'sideways bar' ? 130 + 32 * (spec.labels?.length ?? 0) : givenPx;
  return markup`<figure class="chart"><figcaption>${caption}</figcaption>${plot(caption, heightPx)}${jsonElement(spec)}</figure>`;
}
