// A desk that bids a series live in the two-settlement market, and a market that settles its curves.
import { activationsOf } from '../../src/core/market/activation.js';
import { tradingOutcomeAt } from '../../src/core/market/interval.js';
import { physical } from '../../src/core/market/rules/rule-sets.js';
import { meanOf } from '../../src/core/math/statistics.js';
import {
  instantMs,
  lengthOf,
  PRICE_CHANNELS,
  pricesAt,
  rowAt,
  scalePrices,
  timestampAt,
} from '../../src/core/series/series.js';
import { MS_PER_HOUR, MS_PER_MINUTE } from '../../src/core/series/time.js';
import { tradeInterval } from '../../src/core/simulation/trading-step.js';
import { loadPolicy } from '../../src/library/index.js';
import { offsetsOf } from '../../src/tables/cells/zones.js';
import { syntheticDays } from './market.js';
import { randomTradingModel } from './trading-model.js';

export const timezone = 'America/Chicago';

export const tradingPolicy = await loadPolicy(randomTradingModel());

/** Synthetic hours on Chicago's clock. At finer steps, even their day-ahead prices move within an hour. */
export function chicagoHours(start: string, hours: number, stepMinutes = 60) {
  const [startMs, perHour] = [Date.parse(start), 60 / stepMinutes];
  const skipped = perHour * Number(start.slice(11, 13));
  const made = syntheticDays(Math.ceil(hours / 24) + 1, { market: 'texas', stepMinutes });
  const taken = (values) => values.slice(skipped, skipped + hours * perHour);
  const offsetAt = offsetsOf(timezone);
  return {
    startMs,
    stepMinutes,
    utcOffsetMinutes: Int16Array.from(taken(made.pv), (_, row) =>
      offsetAt(startMs + row * stepMinutes * MS_PER_MINUTE),
    ),
    pv: taken(made.pv),
    energyRt: taken(made.energyRt),
    ...Object.fromEntries(PRICE_CHANNELS.map((name) => [name, taken(made[name])])),
  };
}

export const rowsOf = (series) =>
  [...series.pv.keys()].map((row) => ({
    timestamp: timestampAt(series, row),
    pv: series.pv[row],
    ...pricesAt(series, row),
    energyRt: series.energyRt[row],
  }));

/** The mean prices of some hours. Past the series' end, those of the day before stand in, as they do in scoring. */
export const pricesFor = (series, { timestamp, hours }) =>
  Array.from({ length: hours }, (_, hour) => {
    let ms = Date.parse(timestamp) + hour * MS_PER_HOUR;
    while (ms >= instantMs(series, lengthOf(series))) ms -= 24 * MS_PER_HOUR;
    const meanIn = (values) => meanOf([...values.slice(rowAt(series, ms), rowAt(series, ms + MS_PER_HOUR))]);
    return Object.fromEntries(PRICE_CHANNELS.map((name) => [name, meanIn(series[name])]));
  });

export function observedFor(series, { observed }) {
  if (observed === undefined) return undefined;
  const row = rowAt(series, Date.parse(observed));
  return { timestamp: observed, pv: series.pv[row], energyRt: series.energyRt[row] };
}

/** The request that a due call takes. */
export const requestFor = (series, due, soc = 0.5) =>
  due.call === 'prices'
    ? { prices: pricesFor(series, due) }
    : { observed: observedFor(series, due), ...(due.call === 'offer' && { soc }) };

/** Makes each call that is due, until `call` is due for `timestamp`. */
export async function advance(session, series, call: string, timestamp: string) {
  for (let due = session.due(); due.call !== call || due.timestamp !== timestamp; due = session.due()) {
    if (Date.parse(due.timestamp) > Date.parse(timestamp) + 48 * MS_PER_HOUR)
      throw new Error(`${call} was never due`);
    await session[due.call](requestFor(series, due));
  }
}

/** Gives each interval as it was settled. `ask(call, request)` makes a call, and `pricesEarly` hands them over at the gate. */
export async function* tradeLive(ask, first, plant, series, { rules = physical, pricesEarly = false } = {}) {
  const [paid, activationHoursAt] = [
    scalePrices(series, plant.scenario),
    activationsOf(plant.scenario, plant.stepHours),
  ];
  let [due, soc, row] = [first, plant.scenario.battery.initialSoc, 0];
  while (row < lengthOf(series)) {
    const { call, timestamp, hours } = due;
    const reply = await ask(call, requestFor(series, due, soc));
    ({ due } =
      call === 'commit' && pricesEarly
        ? await ask('prices', { prices: pricesFor(series, { timestamp, hours }) })
        : reply);
    if (call !== 'offer') continue;
    if (reply.timestamp !== timestampAt(series, row))
      throw new Error(`row ${row} was offered as ${reply.timestamp}`);
    const interval = tradeInterval(
      rules,
      plant,
      soc,
      reply.commitment,
      reply,
      tradingOutcomeAt(paid, row, activationHoursAt(row)),
    );
    [soc, row] = [interval.socEnd, row + 1];
    yield interval;
  }
}
