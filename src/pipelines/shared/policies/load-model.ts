import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as Effect from 'effect/Effect';
import { createScenario } from '../../../core/scenario/scenario.js';
import { NO_SOURCE } from '../../../core/validation/checked.js';
import type { InputError, SunstackError } from '../../../core/validation/errors.js';
import { badInput, validated } from '../../../effects/failures.js';
import { Files } from '../../../effects/files/files.js';
import { MAX_MODEL_BYTES, readModel, type StoredModel } from '../../../effects/onnx/model-file.js';
import { builtFile } from '../../../effects/package.js';
import { sha256 } from '../../../tables/hash.js';
import { RUN_FILES } from '../run-folder/file-names.js';

export interface LoadedModel {
  readonly kind: 'model';
  readonly model: StoredModel;
  readonly sha256: string;
}

export const SHIPPED_MODELS_FOLDER: string = fileURLToPath(builtFile('../models'));

const SHIPPED_MODELS = ['caiso', 'ercot', 'caiso-two-settlement', 'ercot-two-settlement'];

/** The shipped `ercot`, and its earlier file, which has the same weights but whose card held a capacity payment. */
const ERCOT_SHA256 = '37d99a9a911b0d32d91e9e9d70803804d8836369b7d338de7138a9aec681183f';

const EARLIER_ERCOT_SHA256 = 'ae01adfc95057ea2abc771135635e85d69a184c46edcf422de72140a7f56653b';

/** Whether a stored hash names this model's weights. */
export const isSamePolicy = (choice: LoadedModel, storedSha256: unknown): boolean =>
  storedSha256 === choice.sha256 || (choice.sha256 === ERCOT_SHA256 && storedSha256 === EARLIER_ERCOT_SHA256);

export const loadedModelFrom = (source: string, bytes: Uint8Array): Effect.Effect<LoadedModel, InputError> =>
  Effect.gen(function* () {
    const [model, hash] = [yield* validated(NO_SOURCE, readModel(source, bytes)), sha256(bytes)];
    if (hash !== EARLIER_ERCOT_SHA256) return { kind: 'model', model, sha256: hash };
    // ERCOT pays nothing for capacity, so a copy of the earlier file is corrected as it is read.
    const scenario = createScenario({ capacity: { priceUsdPerKwMonth: 0 } }, model.card.scenario);
    return { kind: 'model', model: { ...model, card: { ...model.card, scenario } }, sha256: hash };
  });

/** A run folder, an `.onnx` file, or the name of a shipped model. A run of that name nearby comes first. */
export const loadModel = (name: string): Effect.Effect<LoadedModel, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const kind = yield* files.kindOf(name);
    const own = kind === 'folder' ? join(name, RUN_FILES.policy) : name;
    const isShipped = SHIPPED_MODELS.includes(name) && (yield* files.kindOf(own)) === 'absent';
    if (kind === 'absent' && !isShipped) {
      const choices = `a run folder, an .onnx file, ${SHIPPED_MODELS.join(', ')}, mpc, schedule, constant:1,0,0,1,1 or replay`;
      return yield* badInput(`--policy ${name}: no such file or folder. Give ${choices}.`);
    }
    const path = isShipped ? join(SHIPPED_MODELS_FOLDER, `${name}.onnx`) : own;
    const bytes = yield* files.read(path, MAX_MODEL_BYTES);
    return yield* loadedModelFrom(path, bytes);
  });
