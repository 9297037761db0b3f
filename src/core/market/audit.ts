import type { Plant } from '../plant/plant.js';
import { lengthOf, timestampAt, type Series } from '../series/series.js';
import { startLawCheck } from './law-check.js';
import { carryOverBreaches, lawNamesOf, type AuditedInterval, type Breach, type LawName } from './laws.js';

const BREACHES_LISTED_PER_LAW = 20;

const TIMING_UNPROVEN =
  'A ledger shows whether a commitment moved within its hour, but not what the bidder knew.';

export interface RowBreach extends Breach {
  /** Counted from 1, below the header, in time order. */
  readonly row: number;
  readonly line: number;
  readonly timestamp: string;
}

export interface LedgerVerdict {
  readonly law: LawName;
  readonly holds: boolean;
  readonly rowsBroken: number;
  /** The first few. */
  readonly breaches: readonly RowBreach[];
  /** What a ledger cannot show of this law. `holds` then means only that nothing in it breaks the law. */
  readonly unproven?: string;
}

/** Checks every row of a ledger against each law. `lines` gives each row's line in its file. */
export function auditLedger(
  plant: Plant,
  series: Series,
  lines: Int32Array,
  intervalAt: (row: number) => AuditedInterval,
  tolerance: number,
): LedgerVerdict[] {
  const laws = lawNamesOf(plant.scenario).map((law) => ({
    law,
    holds: true,
    rowsBroken: 0,
    breaches: [] as RowBreach[],
    ...(law === 'timing' && { unproven: TIMING_UNPROVEN }),
  }));
  const breachesAt = startLawCheck(plant, series, tolerance);
  let socBefore: number | undefined;
  for (let row = 0; row < lengthOf(series); row++) {
    const interval = intervalAt(row);
    const breaches = [
      ...carryOverBreaches(plant, socBefore, interval.decision.soc, tolerance),
      ...breachesAt(row, interval),
    ];
    socBefore = interval.socEnd;
    for (const verdict of breaches.length > 0 ? laws : []) {
      const breach = breaches.find(({ law }) => law === verdict.law);
      if (breach === undefined) continue;
      verdict.holds = false;
      if (++verdict.rowsBroken > BREACHES_LISTED_PER_LAW) continue;
      verdict.breaches.push({
        row: row + 1,
        line: lines[row],
        timestamp: timestampAt(series, row),
        ...breach,
      });
    }
  }
  return laws;
}
