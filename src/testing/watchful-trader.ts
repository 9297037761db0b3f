import { hourlyPvForecast, realTimePvForecast } from '../core/forecasting/sunshine.js';
import { ACTION_SIZE, actionAt } from '../core/market/action.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { MOST_BATTERY_POINTS } from '../core/market/trading.js';
import { range } from '../core/math/lists.js';
import { seededRandom, type Random } from '../core/math/random.js';
import type { Plant } from '../core/plant/plant.js';
import { knownAtGate, knownAtOffer, marketCalendar, type Knowledge } from '../core/series/market-calendar.js';
import { lengthOf, type Series } from '../core/series/series.js';
import type { Trader } from '../core/simulation/trading-rollout.js';
import { placeOffer, planHour } from '../core/simulation/trading-step.js';
import { sortedBatteryCurve } from './trading-cases.js';

/** The sum of the rows before each. */
function runningSums(rows: number, valueAt: (row: number) => number): Float64Array {
  const sums = new Float64Array(rows + 1);
  for (let row = 0; row < rows; row++) sums[row + 1] = sums[row] + valueAt(row);
  return sums;
}

/** It is 0 or 1 half the time, where edge cases live. */
const fractionFrom = (random: Random): number => Math.min(Math.max(random.between(-0.5, 1.5), 0), 1);

/**
 * Bids at random, seeded by every number that the calendar says is known. So it tries all kinds of bids, and breaks the
 * timing law if the calendar or a forecast shows it anything too soon.
 */
export function watchfulTrader(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  known = { atGate: knownAtGate, atOffer: knownAtOffer },
): Trader {
  const calendar = marketCalendar(series, plant.scenario.market);
  const { pv, energy, reserve, regUp, regDown, energyRt } = series;
  const rows = lengthOf(series);
  const ended = runningSums(rows, (row) => pv[row] + (energyRt?.[row] ?? 0));
  const priced = runningSums(rows, (row) => energy[row] + reserve[row] + regUp[row] + regDown[row]);
  const randomFrom = ({ endedRows, pricedHours }: Knowledge, place: number): Random => {
    const sum = ended[Math.min(endedRows, rows)] + priced[Math.min(calendar.firstRowOf(pricedHours), rows)];
    return seededRandom(Math.round(Math.abs(sum) * 1e4) % 2 ** 31, 'bids', place);
  };
  let plannedSoc = plant.scenario.battery.initialSoc;

  return {
    commit: (day) => {
      const knowledge = known.atGate(day);
      const random = randomFrom(knowledge, day.firstHour);
      return range(day.hours, day.firstHour).map((hour) => {
        const planned = planHour(rules, plant, {
          soc: plannedSoc,
          pvForecast: hourlyPvForecast(series, calendar, hour, knowledge.endedRows, fractionFrom(random)),
          action: actionAt(
            range(ACTION_SIZE).map(() => fractionFrom(random)),
            0,
          ),
        });
        plannedSoc = planned.socEnd;
        return planned.commitment;
      });
    },
    offer: (row, { soc }, commitment) => {
      const random = randomFrom(known.atOffer(calendar, row), row);
      const pvForecast = realTimePvForecast(series, row);
      const batteryCurve = sortedBatteryCurve(
        range(1 + random.index(MOST_BATTERY_POINTS)).map(() => ({
          usdPerMwh: random.between(-40, 120),
          share: 2 * fractionFrom(random) - 1,
        })),
      );
      return {
        pvForecast,
        offer: placeOffer(rules, plant, { soc, pvForecast, commitment, batteryCurve }),
        action: { store: fractionFrom(random), absorb: fractionFrom(random), swap: fractionFrom(random) },
      };
    },
  };
}
