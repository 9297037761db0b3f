import { rescaledDesign } from '../plant/connection-scale.js';
import { isWithin, type Design, type DesignRange } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';
import type { TrainingPeriod } from '../seen-hours/training-period.js';
import type { TypicalDay } from './networks/past.js';

/** What a model file says about itself. */
export interface ModelCard {
  readonly learner: string;
  readonly seed: number;
  /** The name of the user's own rules, when it was trained under them. A model never names code to load. */
  readonly customRules?: string;
  readonly scenario: Scenario;
  readonly design: Design;
  readonly designRange: DesignRange;
  readonly trainedOn: readonly TrainingPeriod[];
  readonly typicalDay: TypicalDay;
}

/** The designs that a model was trained for, scaled to this scenario's connection. */
export function trainedRangeOn(
  { designRange, scenario: trained }: ModelCard,
  { connection }: Scenario,
): DesignRange {
  const [min, max] = [designRange.min, designRange.max].map((design) =>
    rescaledDesign(design, trained.connection.exportLimitMw, connection.exportLimitMw),
  );
  return { min, max };
}

export function isInTrainedRange(card: ModelCard, scenario: Scenario, design: Design): boolean {
  const [exportMw, trainedExportMw] = [scenario, card.scenario].map(
    ({ connection }) => connection.exportLimitMw,
  );
  // Scaling rounds, and a design on an edge may be exact on either connection.
  return (
    isWithin(design, trainedRangeOn(card, scenario)) ||
    isWithin(rescaledDesign(design, exportMw, trainedExportMw), card.designRange)
  );
}
