import type { Analysis } from '../../core/results/analysis.js';
import { percent, whole } from '../../core/results/figures.js';
import type { Result } from '../../core/results/result.js';
import { isTwoSettlement } from '../../core/scenario/scenario.js';
import { CHANNELS, type Channel } from '../../core/series/series.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import { note, section, sideBySide, table } from '../html/elements.js';
import type { Content } from '../html/markup.js';
import type { LedgerDigest } from '../ledger-digest.js';
import { describeHours } from '../wording/data-files.js';

const CHANNEL_LABELS: Readonly<Record<Channel, string>> = {
  pv: 'PV (% of the array)',
  energy: 'Energy ($/MWh)',
  reserve: 'Reserve ($/MW·h)',
  regUp: 'Regulation up ($/MW·h)',
  regDown: 'Regulation down ($/MW·h)',
};

export function operationSection(
  { results, design, scenario }: Result,
  { forecastErrors }: Analysis,
  ledgers: readonly LedgerDigest[],
): Content {
  if (ledgers.length === 0) return undefined;
  const { battery } = scenario;
  const header = ['', ...results.map(describeHours)];
  const cycleMwh = design.batteryMwh * (battery.maxSoc - battery.minSoc) * battery.dischargeEfficiency;
  const row = (label: string, cell: (flows: LedgerDigest['flows'], perYear: number) => string): Content[] => [
    label,
    ...ledgers.map(({ flows }, index) => cell(flows, HOURS_PER_YEAR / results[index].hours)),
  ];
  const undelivered = row(
    'Regulation undelivered (MW·h)',
    (flows, perYear) =>
      `${whole(flows.undeliveredMwHours * perYear)} (${percent(flows.undeliveredMwHours / flows.regulationSoldMwHours)})`,
  );
  const error = (channel: Channel, value: number): string =>
    ((channel === 'pv' ? 100 : 1) * value).toFixed(2);
  return section(
    'How the plant runs',
    sideBySide(
      table('A year of operation', header, [
        row('PV available (MWh)', (flows, perYear) => whole(flows.pvAvailableMwh * perYear)),
        row(
          'Curtailed (MWh)',
          (flows, perYear) =>
            `${whole(flows.curtailedMwh * perYear)} (${percent(flows.curtailedMwh / flows.pvAvailableMwh)})`,
        ),
        row(
          'Clipped energy recovered (MWh)',
          (flows, perYear) =>
            `${whole(flows.clippedRecoveredMwh * perYear)} of ${whole(flows.clippedMwh * perYear)}`,
        ),
        row('Full battery cycles', (flows, perYear) =>
          cycleMwh > 0 ? whole((flows.dischargedMwh * perYear) / cycleMwh) : '-',
        ),
        // The two-settlement market has a section for this, which counts reserve too.
        ...(isTwoSettlement(scenario) ? [] : [undelivered]),
      ]),
      forecastErrors &&
        table(
          'Mean forecast error: the model, then persistence',
          header,
          CHANNELS.map((channel) => [
            CHANNEL_LABELS[channel],
            ...forecastErrors.map(
              (errors) =>
                `${error(channel, errors[channel].model)} / ${error(channel, errors[channel].persistence)}`,
            ),
          ]),
        ),
    ),
    note(
      "Cycles count activation energy, and the battery's life is not shortened by them: check them against its warranty.",
      forecastErrors &&
        " Persistence repeats the last interval's price, and moves its PV as yesterday's moved.",
    ),
  );
}
