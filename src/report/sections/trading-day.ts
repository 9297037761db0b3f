import { sumOver } from '../../core/math/lists.js';
import { dollars } from '../../core/results/figures.js';
import type { Result } from '../../core/results/result.js';
import { note, paragraph, sideBySide } from '../html/elements.js';
import { markup, type Content } from '../html/markup.js';
import type { LedgerDigest } from '../ledger-digest.js';
import { dayCharts } from '../trading-day/day-charts.js';
import { offerCharts } from '../trading-day/offer-charts.js';
import { balanceUsd, type TradingDay } from '../trading-day/telling-day.js';
import { describeHours, headlineFileIndex } from '../wording/data-files.js';

function describeLength({ intervals, stepHours }: TradingDay): string {
  const hours = Number((intervals.length * stepHours).toFixed(2));
  const offsets = new Set(intervals.map(({ timestamp }) => timestamp.slice(-6)));
  if (hours === 24) return '';
  return offsets.size > 1 && (hours === 23 || hours === 25)
    ? ` The clocks changed, so it has ${hours} hours.`
    : ` The file holds ${hours} of its hours.`;
}

const describeFlow = (usd: number): string =>
  `${Math.round(usd) < 0 ? 'cost' : 'earned'} ${dollars(Math.abs(usd))}`;

/** One day of the file that says most about new years. Nothing in the hour-ahead market. */
export function tradingDaySection({ results, design }: Result, ledgers: readonly LedgerDigest[]): Content {
  const shown = headlineFileIndex(results);
  const day = ledgers.at(shown)?.tellingDay;
  if (day === undefined) return undefined;
  const { intervals, stepHours } = day;
  const isFirst = intervals[0].timestamp === results[shown].from;
  const realTimeUsd = sumOver(intervals, (each) => balanceUsd(each, stepHours));
  const dayAheadUsd = sumOver(intervals, ({ money }) => money.energy) - realTimeUsd;
  return markup`<section class="day"><h2>One day's commitments and curves</h2>${[
    paragraph(
      markup`<b>${intervals[0].timestamp.slice(0, 10)}</b> is the day of ${describeHours(results[shown])}${isFirst ? '' : ', after its first,'} on which most money changed hands in real time, so it is not a typical one.${describeLength(day)} `,
      `Energy traded a day ahead ${describeFlow(dayAheadUsd)}, and the real-time balance ${describeFlow(realTimeUsd)}.`,
    ),
    sideBySide(dayCharts(day, design.batteryMwh > 0)),
    note(
      'Commitments are made the day before, by the hour. Power is before activations, and negative when the plant buys. Energy that differs from its commitment is settled at the real-time price; a service that falls short is undelivered.',
    ),
    paragraph(
      "Before each interval the plant offers a curve. Read at the real-time price, it gives the plant's instruction. The ring is that hour's day-ahead sale and price. Each chart has its own price axis.",
    ),
    sideBySide(offerCharts(day)),
  ]}</section>\n`;
}
