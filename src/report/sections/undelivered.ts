import { dollars, percent, whole } from '../../core/results/figures.js';
import { LEAST_COMMITTED_MW_HOURS } from '../../core/results/notices/trading.js';
import type { Result } from '../../core/results/result.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import { allServicesOf, SERVICES, type ServiceTotals } from '../../core/simulation/trading-totals.js';
import { note, paragraph, section, sideBySide, table } from '../html/elements.js';
import type { Content } from '../html/markup.js';
import { describeHours } from '../wording/data-files.js';
import { SERVICE_LABELS, undeliveredShare } from '../wording/trading.js';

/** Nothing in the hour-ahead market, or for the bound. */
export function undeliveredSection({ results, scenario, rules }: Result): Content {
  if (results[0].trading === undefined) return undefined;
  const tables = results.map((each) => {
    const { trading, hours } = each;
    if (trading === undefined) return undefined;
    const all = allServicesOf(trading);
    if (all.committedMwHours < LEAST_COMMITTED_MW_HOURS)
      return paragraph(`On ${describeHours(each)} the plant committed no reserve or regulation.`);
    const perYear = HOURS_PER_YEAR / hours;
    const row = (label: string, totals: ServiceTotals): Content[] => [
      label,
      whole(totals.committedMwHours * perYear),
      percent(undeliveredShare(totals)),
      dollars(totals.lostPayUsd * perYear),
      dollars(totals.penaltyUsd * perYear),
    ];
    return table(
      `A year on ${describeHours(each)}`,
      ['', 'Committed (MW·h)', 'Not delivered', 'Lost pay', 'Penalty'],
      [...SERVICES.map((service) => row(SERVICE_LABELS[service], trading[service])), row('All', all)],
    );
  });
  return section(
    'Undelivered service',
    sideBySide(tables),
    note(
      'Services are sold a day ahead, and the charge or the sunshine may then fall short. ',
      `What is not delivered is unpaid, and penalised at ${scenario.market.undeliveredPenaltyFactor} × its price. Net profit already counts both.`,
      rules !== scenario.rules && ` These dollars are worked out under the physical rules, not "${rules}".`,
    ),
  );
}
