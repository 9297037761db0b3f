import { ACTION_SIZE } from '../../core/market/action.js';
import { rescaledDesign } from '../../core/plant/connection-scale.js';
import { DESIGN_PARTS, type Design } from '../../core/plant/design.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import type { InputTensor, OnnxSession } from './session.js';

export interface ActorSession {
  readonly session: OnnxSession;
  /** The export limit that it was trained on. It is shown every design as scaled to this one. */
  readonly trainedExportMw: number;
}

/** The designs, as scaled to the connection that a model was trained on. */
export function designTensor(
  designs: readonly Design[],
  { connection }: Scenario,
  trainedExportMw: number,
): InputTensor {
  const shown = designs.map((design) => rescaledDesign(design, connection.exportLimitMw, trainedExportMw));
  return {
    values: Float32Array.from(shown.flatMap((design) => DESIGN_PARTS.map((part) => design[part]))),
    shape: [designs.length, DESIGN_PARTS.length],
  };
}

/** An actor tied to buffers that are filled anew for each step. One row of context may serve every plant. */
export function bindActor(
  { session, trainedExportMw }: ActorSession,
  scenario: Scenario,
  contextRows: number,
  contextColumns: number,
  designs: readonly Design[],
  socs: Float32Array,
): {
  readonly context: Float32Array;
  readonly socs: Float32Array;
  readonly run: () => Promise<Float32Array>;
} {
  const context = new Float32Array(contextRows * contextColumns);
  const inputs = {
    context: { values: context, shape: [contextRows, contextColumns] },
    soc: { values: socs, shape: [designs.length, 1] },
    design: designTensor(designs, scenario, trainedExportMw),
  };
  return { context, socs, run: session.bind(inputs, 'action', [designs.length, ACTION_SIZE]) };
}
