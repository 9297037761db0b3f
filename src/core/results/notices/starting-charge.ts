import type { Annual } from '../../finance/annual.js';
import { storedEnergyUsdPerYear } from '../../finance/stored-energy.js';
import type { Design } from '../../plant/design.js';
import type { Scenario } from '../../scenario/scenario.js';
import { scalePrices, type NamedSeries } from '../../series/series.js';
import type { DataResult } from '../data-result.js';
import { dollars } from '../figures.js';

/** A smaller share of yearly operating revenue gets no notice. */
const SHARE_THAT_MATTERS = 0.005;
const ADVICE = 'A longer file, or a lower battery.initialSoc, makes that smaller.';

const matters = (usd: number, { operating }: Annual): boolean =>
  Math.abs(usd) > Math.max(1, SHARE_THAT_MATTERS * Math.abs(operating));

/** The starting charge is free and the last is not sold. Scaling a short file up to a year counts both many times. */
export const startingChargeNotices = (
  scenario: Scenario,
  data: readonly NamedSeries[],
  results: readonly DataResult[],
): string[] =>
  results.flatMap(({ data: name, storedEnergyChangeMwh: changeMwh, annual }, index) => {
    const usd = storedEnergyUsdPerYear(changeMwh, scenario, scalePrices(data[index].series, scenario));
    if (!matters(usd, annual)) return [];
    const mwh = Number(Math.abs(changeMwh).toPrecision(3));
    const effect = `Scaled up to a year, that ${usd < 0 ? 'adds' : 'takes'} about ${dollars(Math.abs(usd))} ${usd < 0 ? 'to' : 'from'} net profit.`;
    return [
      changeMwh < 0
        ? `On ${name} the battery uses ${mwh} MWh of its free starting charge. ${effect} ${ADVICE}`
        : `On ${name} the battery ends ${mwh} MWh above its starting charge, and that energy is not sold. ${effect} A longer file makes that smaller.`,
    ];
  });

/** A sweep keeps no final charge, so it gives the most that the starting one can add. `rows` are by file. */
export const sweepChargeNotices = (
  scenario: Scenario,
  data: readonly NamedSeries[],
  rows: readonly (readonly { readonly design: Design; readonly annual: Annual }[])[],
): string[] =>
  data.flatMap((file, index) => {
    const { initialSoc, minSoc } = scenario.battery;
    const usdPerMwh = storedEnergyUsdPerYear(
      initialSoc - minSoc,
      scenario,
      scalePrices(file.series, scenario),
    );
    const mostUsd = rows[index].reduce((most, { design, annual }) => {
      const usd = usdPerMwh * design.batteryMwh;
      return matters(usd, annual) ? Math.max(most, usd) : most;
    }, 0);
    return mostUsd > 0
      ? [
          `Scaling ${file.name} up to a year counts the free starting charge many times. That favours large batteries, by up to about ${dollars(mostUsd)} a year. ${ADVICE}`,
        ]
      : [];
  });
