import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf } from '../../core/validation/errors.js';
import { decodeText } from '../../tables/sheets/text.js';

export const MAX_SETTINGS_BYTES = MEGABYTE;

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
