import type { ActorShape } from './actor.js';
import type { ContextKind } from './forecaster.js';
import type { Weights } from './weights.js';

export interface PolicyNetworks {
  readonly forecaster: Weights;
  readonly actor: Weights;
  readonly contextKind: ContextKind;
  readonly shape: ActorShape;
}
