import { accept } from '../validation/checked.js';
import { InputError } from '../validation/errors.js';
import { checkFormatVersion } from '../validation/format-version.js';
import { isPlainObject } from '../validation/records.js';
import { shown } from '../validation/shown.js';
import { isPresetName, PRESET_NAMES, presetAt } from './presets.js';
import { defaultScenario, deriveScenario, type Scenario, type ScenarioOverrides } from './scenario.js';

export const SCENARIO_FORMAT_VERSION = 1;

/** What a scenario file holds: any settings, laid over the preset that it extends. A whole scenario is one too. */
export type ScenarioDocument = ScenarioOverrides & {
  readonly formatVersion?: number;
  readonly extends?: string;
};

/** `site` gives the connection, the coupling and the capacity price, where the document does not. */
export function scenarioFromDocument(
  source: string,
  document: unknown,
  site: Scenario = defaultScenario,
): Scenario {
  if (!isPlainObject(document)) {
    throw new InputError(
      `${source} must hold settings by name, such as "market: { settleActivations: false }"`,
    );
  }
  const { formatVersion = SCENARIO_FORMAT_VERSION, extends: base = 'default', ...overrides } = document;
  checkFormatVersion(source, formatVersion, SCENARIO_FORMAT_VERSION);
  if (typeof base !== 'string' || !isPresetName(base)) {
    throw new InputError(`${source}: extends must name a preset (${PRESET_NAMES}), not ${shown(base)}`);
  }
  return accept(source, deriveScenario(presetAt(base, site), overrides));
}
