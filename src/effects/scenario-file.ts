import * as Effect from 'effect/Effect';
import { isPresetName, presetAt, presets } from '../core/presets.js';
import {
  defaultScenario,
  deriveScenario,
  SCENARIO_FORMAT_VERSION,
  type Scenario,
  type ScenarioDocument,
} from '../core/scenario.js';
import { shown } from '../core/shown.js';
import {
  accept,
  attempt,
  attemptAsync,
  checkFormatVersion,
  InputError,
  messageOf,
  type SunstackError,
} from './errors.js';
import { Files, MEGABYTE } from './files.js';
import { decodeText } from './text.js';

export const MAX_SETTINGS_BYTES = MEGABYTE;
const PRESET_NAMES = Object.keys(presets).join(', ');

/** Reads JSON or YAML. YAML holds JSON, and unlike `JSON.parse` it refuses a key that is given twice. */
export async function parseSettingsFile(source: string, bytes: Uint8Array): Promise<unknown> {
  const { parse } = await import('yaml');
  const text = decodeText(source, bytes);
  try {
    return parse(text, { logLevel: 'error' }) as unknown;
  } catch (cause) {
    throw new InputError(
      `${source} is not valid JSON or YAML: ${messageOf(cause).split('\n')[0].replace(/:$/, '')}`,
    );
  }
}

/** A Map, a URL or a promise has no keys of its own, and would pass for a document that sets nothing. */
export const isPlainObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  Object.prototype.toString.call(value) === '[object Object]';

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
      return yield* Effect.fail(
        new InputError(`scenario ${source} is neither a file nor a preset (${PRESET_NAMES})`),
      );
    }
    const bytes = yield* files.read(source, MAX_SETTINGS_BYTES);
    return yield* attemptAsync(async () =>
      scenarioFromDocument(source, await parseSettingsFile(source, bytes), site),
    );
  });
