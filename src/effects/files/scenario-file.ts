import * as Effect from 'effect/Effect';
import { scenarioFromDocument, type ScenarioDocument } from '../../core/scenario/document.js';
import { isPresetName, PRESET_NAMES, presetAt } from '../../core/scenario/presets.js';
import { defaultScenario, type Scenario } from '../../core/scenario/scenario.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { attempt, attemptAsync } from '../attempt.js';
import { badInput } from '../failures.js';
import { Files } from './files.js';
import { MAX_SETTINGS_BYTES, parseSettingsFile } from './settings-file.js';

/** Takes a preset's name, a path, or a document. */
export const loadScenario = (
  source: string | ScenarioDocument,
  site: Scenario = defaultScenario,
): Effect.Effect<Scenario, SunstackError, Files> =>
  Effect.gen(function* () {
    if (typeof source !== 'string')
      return yield* attempt(() => scenarioFromDocument('scenario', source, site));
    if (isPresetName(source)) return presetAt(source, site);
    const files = yield* Files;
    if ((yield* files.kindOf(source)) === 'absent') {
      return yield* badInput(`scenario ${source} is neither a file nor a preset (${PRESET_NAMES})`);
    }
    const bytes = yield* files.read(source, MAX_SETTINGS_BYTES);
    return yield* attemptAsync(async () =>
      scenarioFromDocument(source, await parseSettingsFile(source, bytes), site),
    );
  });
