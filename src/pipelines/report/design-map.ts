import * as Effect from 'effect/Effect';
import type { Design } from '../../core/design.js';
import { annualise } from '../../core/economics.js';
import type { Scenario } from '../../core/scenario.js';
import { hoursIn, stretchesOf } from '../../core/stretches.js';
import type { Course } from '../../effects/batch/course.js';
import type { SunstackError } from '../../effects/errors.js';
import type { ModelCard } from '../../effects/onnx/model-card.js';
import type { Analysis, MapCell } from '../../report/analysis.js';
import type { Batcher } from '../batch.js';
import { isInTrainedRange } from '../notices.js';
import type { Result } from '../result.js';
import { namesIn, type ScoredFile } from './basis.js';
import { revenuesOver } from './replays.js';

const MAP_SHARES = [0.7, 0.85, 1, 1.15, 1.3];

/** The array against the battery's energy, then the battery's power against its energy. */
function mapDesigns(design: Design, { connection }: Scenario): Design[] {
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

/** Net profit around the design, on the files that it was chosen by: those seen in training, or else all. */
export const designMapOf = (
  batcher: Batcher,
  { design, scenario }: Result,
  card: ModelCard | undefined,
  files: readonly ScoredFile[],
  courses: readonly Course[],
): Effect.Effect<Pick<Analysis, 'map' | 'mapData'>, SunstackError> =>
  Effect.gen(function* () {
    const seen = files.filter(({ scored }) => scored.seenInTraining);
    const mapped = seen.length > 0 ? seen : files;
    const all = mapped.map(({ series }) => series);
    const stretches = stretchesOf(all);
    const designs = mapDesigns(design, scenario);
    const earnedUsd = yield* revenuesOver(
      batcher,
      stretches,
      (file) => Effect.succeed([courses[files.indexOf(mapped[file])]]),
      designs.map((each) => ({ design: each, path: 0 })),
    );
    const cells = designs.map((each, lane): MapCell => ({
      design: each,
      netProfit: annualise(each, scenario, earnedUsd[lane], hoursIn(all, stretches)).netProfit,
      inTrainedRange: card === undefined || isInTrainedRange(card, scenario, each),
    }));
    return {
      map: { pvMw: cells.slice(0, cells.length / 2), batteryMw: cells.slice(cells.length / 2) },
      mapData: namesIn(mapped, stretches),
    };
  });
