import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../core/validation/bytes.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { builtFile } from '../package.js';
import { Files } from './files.js';

/** A source map would be a request, and `export {}` is the compiler's mark of a module, which a page's script is not. */
const inlinable = (code: string): string => code.replace(/^\/\/# sourceMappingURL=.*$|^export \{\};$/gm, '');

/** Chart.js and the report's own script, as text to write into a page. */
export const pageScripts: Effect.Effect<{ code: string; sha256: string }[], SunstackError, Files> =
  Effect.flatMap(Files, (files) => {
    const scripts = [builtFile('report/html/chart.umd.min.js'), builtFile('report/html/page-script.js')];
    return Effect.forEach(scripts, (script) =>
      Effect.map(files.read(fileURLToPath(script), MEGABYTE), (bytes) => {
        const code = inlinable(new TextDecoder().decode(bytes));
        return { code, sha256: createHash('sha256').update(code).digest('base64') };
      }),
    );
  });
