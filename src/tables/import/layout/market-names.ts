import type { EnergyChannel } from '../import-channels.js';

const PRICE = '(?:lb?mp|spp|prices?|energy)';
/** A market's abbreviation is a word of its own, or is run together with the price's, as in RTLMP. */
const named = (abbreviations: string, inFull: string): RegExp =>
  new RegExp(`\\b${PRICE}?(?:${abbreviations})${PRICE}?\\b|${inFull}`);

const REAL_TIME = named('rt[md]?|rtpd|fmm', 'real ?time');
const DAY_AHEAD = named('dam?|ifm', 'day ?ahead');

export const MARKET_WORDS: Readonly<Record<EnergyChannel, string>> = {
  energy: 'day-ahead',
  energyRt: 'real-time',
};

/** The channel whose market a column's name or a cell names, as `total_lmp_rt` and `DAY_AHEAD_HOURLY` do. */
export function marketNamedIn(text: string): EnergyChannel | 'both' | undefined {
  const words = text
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ');
  const [isRealTime, isDayAhead] = [REAL_TIME.test(words), DAY_AHEAD.test(words)];
  // A spread, such as "RT - DA", is the price of neither.
  if ((isRealTime && isDayAhead) || /\bdart\b/.test(words)) return 'both';
  return isRealTime ? 'energyRt' : isDayAhead ? 'energy' : undefined;
}

export const namesOtherMarket = (text: string, channel: EnergyChannel): boolean =>
  (marketNamedIn(text) ?? channel) !== channel;

/** The `nameKey` of a column that may say which market each row is of. */
export const MARKET_COLUMN = /market|type$|^(run|settlement|variable|series|product)$/;
