// Plays a two-settlement model's networks on onnxruntime.
import type { ModelCard } from '../../core/learning/model-card.js';
import { marketView } from '../../core/learning/trading/market-view.js';
import { modelTrader, type PlantNetworks } from '../../core/learning/trading/model-trader.js';
import { COMMITMENTS_SIZE } from '../../core/learning/trading/networks.js';
import { OPERATOR_ACTION_SIZE } from '../../core/learning/trading/operator-action.js';
import { OPERATOR_CONTEXT_SIZE } from '../../core/learning/trading/operator-context.js';
import { PLANNER_CONTEXT_SIZE } from '../../core/learning/trading/planner-context.js';
import { ACTION_SIZE } from '../../core/market/action.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import type { Design } from '../../core/plant/design.js';
import type { DesignInScenario, Plant } from '../../core/plant/plant.js';
import type { BackEnd } from '../../core/results/back-end.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import type { Series } from '../../core/series/series.js';
import type { WaitingTrader } from '../../core/simulation/trading-rollout.js';
import { designTensor } from './actor.js';
import type { InputTensor, OnnxSession } from './session.js';

export interface TradingRunner {
  readonly card: ModelCard;
  readonly backEnd: BackEnd;
  readonly planner: OnnxSession;
  readonly operator: OnnxSession;
}

/** Both networks, tied to contexts that are filled anew for each step. Each run overwrites the last one's actions. */
export interface BoundNetworks {
  readonly plannerContext: Float32Array;
  readonly operatorContext: Float32Array;
  readonly plan: (plannedSocs: ArrayLike<number>) => Promise<Float32Array>;
  readonly operate: (socs: ArrayLike<number>, commitmentsMw: ArrayLike<number>) => Promise<Float32Array>;
}

const blank = (rows: number, columns: number): InputTensor => ({
  values: new Float32Array(rows * columns),
  shape: [rows, columns],
});

/** One row of context may serve every plant. Sizes are shown as scaled to the connection that it was trained on. */
export function bindNetworks(
  { card, planner, operator }: TradingRunner,
  scenario: Scenario,
  designs: readonly Design[],
  contextRows: number,
): BoundNetworks {
  const plants = designs.length;
  const trainedExportMw = card.scenario.connection.exportLimitMw;
  const scale = trainedExportMw / scenario.connection.exportLimitMw;
  const design = designTensor(designs, scenario, trainedExportMw);
  const planning = {
    planner_context: blank(contextRows, PLANNER_CONTEXT_SIZE),
    planned_soc: blank(plants, 1),
    design,
  };
  const operating = {
    operator_context: blank(contextRows, OPERATOR_CONTEXT_SIZE),
    soc: blank(plants, 1),
    commitments: blank(plants, COMMITMENTS_SIZE),
    design,
  };
  const plan = planner.bind(planning, 'plan', [plants, ACTION_SIZE]);
  const operate = operator.bind(operating, 'offer', [plants, OPERATOR_ACTION_SIZE]);
  return {
    plannerContext: planning.planner_context.values,
    operatorContext: operating.operator_context.values,
    plan: (plannedSocs) => (planning.planned_soc.values.set(plannedSocs), plan()),
    operate: (socs, commitmentsMw) => {
      const { values } = operating.commitments;
      operating.soc.values.set(socs);
      for (let at = 0; at < values.length; at++) values[at] = scale * commitmentsMw[at];
      return operate();
    },
  };
}

export function networksFor(runner: TradingRunner, { design, scenario }: DesignInScenario): PlantNetworks {
  const bound = bindNetworks(runner, scenario, [design], 1);
  return {
    plan: (context, soc) => (bound.plannerContext.set(context), bound.plan([soc])),
    operate: (context, soc, commitmentsMw) => (
      bound.operatorContext.set(context),
      bound.operate([soc], commitmentsMw)
    ),
  };
}

/** `series` is at the prices that the scenario pays. */
export const traderFor = (
  runner: TradingRunner,
  rules: RuleSet,
  plant: Plant,
  series: Series,
): WaitingTrader =>
  modelTrader(
    { rules, plant, networks: networksFor(runner, plant) },
    marketView(series, plant.scenario, runner.card.typicalDay),
  );
