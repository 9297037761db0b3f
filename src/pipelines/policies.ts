import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { parseAction } from '../core/action.js';
import type { Action } from '../core/interval.js';
import { createScenario, defaultScenario } from '../core/scenario.js';
import type { BackEnd, Device } from '../effects/device.js';
import { accept, attempt, InputError, type SunstackError } from '../effects/errors.js';
import { Files, sha256 } from '../effects/files.js';
import type { ModelCard } from '../effects/onnx/model-card.js';
import { MAX_MODEL_BYTES, readModel, type Model } from '../effects/onnx/model-file.js';
import { openPolicy } from '../effects/onnx/policy-runner.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { builtFile } from '../effects/package.js';
import { Solver } from '../effects/solver.js';
import { recordingOf } from '../effects/tables/ledger.js';
import { resolveMarket, type Market, type ScenarioOptions } from './options.js';
import type { Result } from './result.js';
import { mpc } from './rivals.js';
import { RUN_FILES } from './run-folder.js';
import { constant, plantFor, type Policy, type Setup } from './scoring.js';

export interface ModelChoice {
  readonly kind: 'model';
  readonly model: Model;
  readonly sha256: string;
}

export type PolicyChoice =
  | { readonly kind: 'constant'; readonly action: Action }
  | { readonly kind: 'replay' }
  | { readonly kind: 'mpc' }
  | ModelChoice;

/** What `--policy` takes, or a model that is already loaded. */
export type PolicySource = string | ModelChoice;

export const SHIPPED_MODELS_FOLDER: string = fileURLToPath(builtFile('../models'));
const SHIPPED_MODELS = ['caiso', 'ercot'];
const CONSTANT_PREFIX = 'constant:';

/** The shipped `ercot`, and its earlier file, which has the same weights but whose card held a capacity payment. */
const ERCOT_SHA256 = '37d99a9a911b0d32d91e9e9d70803804d8836369b7d338de7138a9aec681183f';
const EARLIER_ERCOT_SHA256 = 'ae01adfc95057ea2abc771135635e85d69a184c46edcf422de72140a7f56653b';

/** Whether a stored hash names this model's weights. */
export const isSamePolicy = (choice: ModelChoice, storedSha256: unknown): boolean =>
  storedSha256 === choice.sha256 || (choice.sha256 === ERCOT_SHA256 && storedSha256 === EARLIER_ERCOT_SHA256);

export function modelChoice(source: string, bytes: Uint8Array): ModelChoice {
  const [model, hash] = [readModel(source, bytes), sha256(bytes)];
  if (hash !== EARLIER_ERCOT_SHA256) return { kind: 'model', model, sha256: hash };
  // A copy of that file gets the same correction.
  const scenario = createScenario({ capacity: { priceUsdPerKwMonth: 0 } }, model.card.scenario);
  return { kind: 'model', model: { ...model, card: { ...model.card, scenario } }, sha256: hash };
}

/** A run folder, an `.onnx` file, or the name of a shipped model. A run of that name nearby comes first. */
export const loadModel = (name: string): Effect.Effect<ModelChoice, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const kind = yield* files.kindOf(name);
    const own = kind === 'folder' ? join(name, RUN_FILES.policy) : name;
    const isShipped = SHIPPED_MODELS.includes(name) && (yield* files.kindOf(own)) === 'absent';
    if (kind === 'absent' && !isShipped) {
      const choices = `a run folder, an .onnx file, ${SHIPPED_MODELS.join(', ')}, mpc, constant:1,0,0,1,1 or replay`;
      return yield* Effect.fail(new InputError(`--policy ${name}: no such file or folder. Give ${choices}.`));
    }
    const path = isShipped ? join(SHIPPED_MODELS_FOLDER, `${name}.onnx`) : own;
    const bytes = yield* files.read(path, MAX_MODEL_BYTES);
    return yield* attempt(() => modelChoice(path, bytes));
  });

function choosePolicy(source: PolicySource): Effect.Effect<PolicyChoice, SunstackError, Files> {
  if (typeof source !== 'string')
    return source?.kind === 'model'
      ? Effect.succeed(source)
      : Effect.fail(new InputError('policy must be a name, a path, or what loadPolicy gave'));
  if (source === 'replay' || source === 'mpc') return Effect.succeed({ kind: source });
  if (!source.startsWith(CONSTANT_PREFIX)) return loadModel(source);
  return attempt(() => ({
    kind: 'constant',
    action: accept('--policy constant', parseAction(source.slice(CONSTANT_PREFIX.length))),
  }));
}

/** A policy, and the market to play it in: the model's own unless the options say otherwise. */
export const choosePolicyAndMarket = (
  options: ScenarioOptions & { readonly policy: PolicySource },
): Effect.Effect<{ choice: PolicyChoice; card?: ModelCard; market: Market }, SunstackError, Files> =>
  Effect.gen(function* () {
    const choice = yield* choosePolicy(options.policy);
    const card = choice.kind === 'model' ? choice.model.card : undefined;
    if (card?.customRules !== undefined && options.rules === undefined) {
      yield* Effect.fail(
        new InputError(
          `the policy was trained under the rules "${card.customRules}". Give their module with --rules, or choose --rules physical.`,
        ),
      );
    }
    return { choice, card, market: yield* resolveMarket(options, card?.scenario ?? defaultScenario) };
  });

export const describeChoice = (choice: PolicyChoice): Result['policy'] =>
  choice.kind === 'model'
    ? { kind: choice.kind, learner: choice.model.card.learner, sha256: choice.sha256 }
    : choice;

export interface OpenPolicy extends Policy {
  readonly backEnd?: BackEnd;
}

export const openChoice = (
  choice: PolicyChoice,
  setup: Setup,
  device: Device,
): Effect.Effect<OpenPolicy, SunstackError, OnnxRuntime | Solver | Scope.Scope> =>
  Effect.gen(function* () {
    switch (choice.kind) {
      case 'constant':
        return constant(choice.action);
      case 'replay':
        return { playerFor: (_, data) => recordingOf(data, setup.scenario) };
      case 'mpc': {
        const { solve, backEnd } = yield* (yield* Solver).open;
        return { ...mpc(setup, solve), backEnd };
      }
      case 'model': {
        const { backEnd, decider } = yield* openPolicy(choice.model, device);
        return {
          playerFor: (series) => ({ decide: decider(setup.rules, plantFor(setup, series), series) }),
          trainedOn: choice.model.card.trainedOn,
          backEnd,
        };
      }
    }
  });
