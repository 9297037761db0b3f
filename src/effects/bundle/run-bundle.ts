// The build points the command, and each thread's and child's script, at this. See scripts/build/bundle.js.
import { createRequire } from 'node:module';
import type { Script } from 'node:vm';
import { compileBundle } from './bundle-script.js';

/** What a script cannot do for itself, since it is not a module. */
interface BundleHost {
  readonly url: string;
  readonly require: NodeJS.Require;
  /** One of Node's own modules, as an import would see it. */
  readonly builtIn: (specifier: string) => object;
  readonly import: (specifier: string) => Promise<unknown>;
  /** The one module of which a process must have a single copy: our errors. */
  readonly shared: object;
}

/** These are CommonJS. To import one, Node would first scan all of its text for the names that it exports. */
const QUICKER_TO_REQUIRE = /^(@tensorflow\/|onnxruntime-node$)/;

export async function runBundle(
  bundle: URL,
  shared: object,
  script: Script = compileBundle(bundle),
): Promise<void> {
  const require = createRequire(bundle);
  const main = script.runInThisContext() as (host: BundleHost) => Promise<void>;
  await main({
    url: bundle.href,
    require,
    builtIn: (specifier) => {
      const exported = require(specifier) as object;
      return Object.create(exported, { default: { value: exported } }) as object;
    },
    import: (specifier): Promise<unknown> =>
      QUICKER_TO_REQUIRE.test(specifier)
        ? new Promise((resolve) => resolve(require(specifier)))
        : import(specifier),
    shared,
  });
}
