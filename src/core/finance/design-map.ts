// Net profit at designs around the chosen one, under the same policy.
import type { Design } from '../plant/design.js';
import type { DesignInScenario } from '../plant/plant.js';
import { annualise } from './annual.js';

export interface MapCell {
  readonly design: Design;
  readonly netProfit: number;
  readonly inTrainedRange: boolean;
}

/** Each of two sizes against the battery's energy. */
export type DesignMap = Readonly<Record<'pvMw' | 'batteryMw', readonly MapCell[]>>;

const MAP_SHARES = [0.7, 0.85, 1, 1.15, 1.3];

/** The array against the battery's energy, then the battery's power against its energy. */
export function mapDesigns({ design, scenario: { connection } }: DesignInScenario): Design[] {
  const sizes = (size: number): number[] =>
    MAP_SHARES.map((share, index) =>
      share === 1 && size > 0
        ? size
        : Number((size > 0 ? share * size : (index * connection.exportLimitMw) / 10).toPrecision(3)),
    );
  return (['pvMw', 'batteryMw'] as const).flatMap((part) =>
    sizes(design[part]).flatMap((size) =>
      sizes(design.batteryMwh).map((batteryMwh) => ({ ...design, [part]: size, batteryMwh })),
    ),
  );
}

/** `operatingUsd` is what each of `mapDesigns` earned over `hours`. */
export function designMapOf(
  plant: DesignInScenario,
  operatingUsd: readonly number[],
  hours: number,
  isTrainedFor: (design: Design) => boolean,
): DesignMap {
  const cells = mapDesigns(plant).map((design, index): MapCell => ({
    design,
    netProfit: annualise(design, plant.scenario, operatingUsd[index], hours).netProfit,
    inTrainedRange: isTrainedFor(design),
  }));
  return { pvMw: cells.slice(0, cells.length / 2), batteryMw: cells.slice(cells.length / 2) };
}
