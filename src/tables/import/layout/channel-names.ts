import { nameKey } from '../../sheets/cell-text.js';
import type { EnergyChannel, ImportChannel } from '../import-channels.js';
import { marketNamedIn, namesOtherMarket } from './market-names.js';
import type { PublisherLayout } from './publishers.js';

/** Patterns for the `nameKey` of a channel's column or item, the most certain first. */
interface NamePatterns {
  readonly likely: readonly RegExp[];
  readonly ruledOut: RegExp;
}

const ENERGY_NAMES: NamePatterns = {
  likely: [
    /lb?mp|^spp$|settlementpointprice|locationalmarginalprice/,
    /^energy(price)?(usd|eur|mwh|kwh|$)/,
    /price|preis|precio|prix|rrp|hoep|spot/,
  ],
  ruledOut: /congest|loss|component|^m[cl][cel]$|ghg|systemenergy|type$|^reg(up|d|ul)|reserve|spin/,
};

const CHANNEL_NAMES: Readonly<Record<ImportChannel, NamePatterns>> = {
  energy: ENERGY_NAMES,
  energyRt: { ...ENERGY_NAMES, likely: [/^energyrt(usd|mwh|$)/, ...ENERGY_NAMES.likely] },
  reserve: {
    likely: [/^(rrs|sr|spin|reserve)$/, /rrs|spin|responsive|synchroni[sz]ed/, /reserve/],
    ruledOut: /non|nspin|nsync|mileage|mw$/,
  },
  regUp: { likely: [/^(regup|ru)$/, /reg(ulation)?up/], ruledOut: /mileage/ },
  regDown: { likely: [/^(regdn|regdown|rd)$/, /reg(ulation)?(dn|down)/], ruledOut: /mileage/ },
  pv: {
    likely: [/^(pv|solar|sun)$/, /solar|photovolt|^pv/, /generation|output|power|production|^[km]?wh?$/],
    ruledOut: /forecast|fcst|irradia|thermal|capacity(?!factor)|wind|total/,
  },
};

/** The names that match the publisher's pattern for a channel, or else the most certain pattern that any matches. */
export function bestNameMatches(
  names: readonly string[],
  channel: ImportChannel,
  publisher: PublisherLayout,
): string[] {
  const own = publisher.channels?.[channel];
  if (publisher.channels !== undefined) return names.filter((name) => own?.test(nameKey(name)));
  const { likely, ruledOut } = CHANNEL_NAMES[channel];
  const allowed = names.filter((name) => !ruledOut.test(nameKey(name)));
  return (
    likely
      .map((pattern) => allowed.filter((name) => pattern.test(nameKey(name))))
      .find((found) => found.length > 0) ?? []
  );
}

/** What else a market publishes. */
const NOT_ENERGY_PRICES = /load|demand|solar|pv|wind|gen|volume|schedule|mw$|rrs|ecrs|reg(up|d|ul)/;

function mayBeEnergyPrice(name: string): boolean {
  const key = nameKey(name);
  if (ENERGY_NAMES.ruledOut.test(key) || /forecast|fcst|spread/.test(key)) return false;
  return ENERGY_NAMES.likely[0].test(key) || !NOT_ENERGY_PRICES.test(key);
}

/** Narrows names to those that say they are of a channel's market or, failing that, do not say they are of the other. */
export function namesInMarket(names: readonly string[], channel: EnergyChannel): string[] {
  const own = names.filter((name) => marketNamedIn(name) === channel && mayBeEnergyPrice(name));
  if (own.length > 0) return own;
  const unmarked = names.filter((name) => marketNamedIn(name) === undefined);
  // Beside the other market's price, what is left is not taken merely for being the only column.
  return names.some((name) => namesOtherMarket(name, channel))
    ? unmarked.filter((name) => ENERGY_NAMES.likely.some((pattern) => pattern.test(nameKey(name))))
    : unmarked;
}
