import * as Effect from 'effect/Effect';
import { scenarioDocumentSchema, type ScenarioDocument } from '../../core/scenario/document.js';
import { isPresetName, PRESET_NAMES, presetAt } from '../../core/scenario/presets.js';
import { defaultScenario, type Scenario } from '../../core/scenario/scenario.js';
import { NO_SOURCE } from '../../core/validation/checked.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { badInput, validated } from '../failures.js';
import { Files } from './files.js';
import { readSettingsFile } from './settings-file.js';

/** Takes a preset's name, a path, or a document. */
export const loadScenario = (
  source: string | ScenarioDocument,
  site: Scenario = defaultScenario,
): Effect.Effect<Scenario, SunstackError, Files> =>
  Effect.gen(function* () {
    if (typeof source !== 'string')
      return yield* validated(NO_SOURCE, scenarioDocumentSchema(site).check(source, 'scenario'));
    if (isPresetName(source)) return presetAt(source, site);
    const files = yield* Files;
    if ((yield* files.kindOf(source)) === 'absent') {
      return yield* badInput(`scenario ${source} is neither a file nor a preset (${PRESET_NAMES})`);
    }
    const document = yield* readSettingsFile(source);
    return yield* validated(NO_SOURCE, scenarioDocumentSchema(site).check(document, source));
  });
