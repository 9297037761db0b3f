// The range of yearly profit, from playing the policy through resampled years.
import { annualise } from '../finance/annual.js';
import type { Money } from '../market/money.js';
import { seededRandom } from '../math/random.js';
import { meanOfWorst, quantileOf } from '../math/statistics.js';
import type { DesignInScenario } from '../plant/plant.js';
import { lengthOf, stepHoursOf, stepsIn, type NamedSeries } from '../series/series.js';
import type { Batch } from '../simulation/batch.js';
import { BLOCK_DAYS, countRealYears, resampleYears, type WeekBlock } from './resampled-years.js';

/** Yearly net profit over resampled years. These are percentiles: `p10` is the low case, which lenders call P90. */
export interface Risk {
  readonly p10: number;
  readonly p50: number;
  readonly p90: number;
  readonly worstFifth: number;
  readonly netProfits: readonly number[];
  /** How many years of data they are drawn from, and the files' names. Results stored by Sunstack 0.1 lack both. */
  readonly realYears?: number;
  readonly data?: readonly string[];
}

/** Resampled years to play, and the way from what they earn to their range. */
export interface RiskPlan {
  /** One plant for each year. */
  readonly batch: Batch;
  readonly riskFrom: (earned: readonly Money[]) => Risk;
}

/** The files share one step, and start at `firstRows` of the series that the batch will play. It gives nothing unless they cover every season. */
export function planRisk(
  { design, scenario }: DesignInScenario,
  files: readonly NamedSeries[],
  seed: number,
  firstRows: readonly number[],
): RiskPlan | undefined {
  const all = files.map(({ series }) => series);
  const years = resampleYears(all, seededRandom(seed, 'risk'));
  if (years === undefined) return undefined;

  const rows = Math.floor((BLOCK_DAYS * 24 * 60) / all[0].stepMinutes);
  const startOf = ({ series, day }: WeekBlock): number =>
    firstRows[series] + Math.min(stepsIn(all[0], 24 * day), lengthOf(all[series]) - rows);
  const paths = years.map((blocks) => ({ blocks: { rows, starts: Int32Array.from(blocks, startOf) } }));
  const steps = rows * years[0].length;

  const riskFrom: RiskPlan['riskFrom'] = (earned) => {
    const netProfits = earned.map(
      ({ operating }) => annualise(design, scenario, operating, steps * stepHoursOf(all[0])).netProfit,
    );
    const drawnFrom = new Set(years.flat().map((block) => block.series));
    const drawn = files.filter((_, index) => drawnFrom.has(index));
    const [p10, p50, p90] = [0.1, 0.5, 0.9].map((share) => quantileOf(netProfits, share));
    return {
      p10,
      p50,
      p90,
      worstFifth: meanOfWorst(netProfits, 0.2),
      netProfits: netProfits.map(Math.round),
      realYears: countRealYears(drawn.map(({ series }) => series)),
      data: drawn.map(({ name }) => name),
    };
  };
  return { batch: { scenario, steps, paths, plants: paths.map((_, path) => ({ design, path })) }, riskFrom };
}
