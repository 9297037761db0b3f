import type { Channel } from '../../../core/series/series.js';
import { nameKey } from '../../sheets/cell-text.js';
import type { PublisherLayout } from './publishers.js';

/** Patterns for the `nameKey` of each channel's column or item, the most certain first. */
const CHANNEL_NAMES: Readonly<
  Record<Channel, { readonly likely: readonly RegExp[]; readonly ruledOut: RegExp }>
> = {
  energy: {
    likely: [
      /lb?mp|^spp$|settlementpointprice|locationalmarginalprice/,
      /^energy(price)?(usd|eur|mwh|kwh|$)/,
      /price|preis|precio|prix|rrp|hoep|spot/,
    ],
    ruledOut: /congest|loss|component|^m[cl][cel]$|ghg|systemenergy|type$|^reg(up|d|ul)|reserve|spin/,
  },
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
  channel: Channel,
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
