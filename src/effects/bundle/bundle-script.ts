import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

/** V8's bytecode is good only for the Node and the kind of machine that made it. */
export const codeCacheOf = (bundle: URL): URL =>
  new URL(`${bundle.href}.${process.version}-${process.platform}-${process.arch}.cache`);

function readCodeCache(bundle: URL): Buffer | undefined {
  try {
    return readFileSync(codeCacheOf(bundle));
  } catch {
    // This bundle has none, or another Node built it.
    return undefined;
  }
}

/** V8 compiles the text if there is no cache, or if the cache was made under other flags. */
export const compileBundle = (bundle: URL): Script =>
  new Script(readFileSync(bundle, 'utf8'), {
    filename: fileURLToPath(bundle),
    cachedData: readCodeCache(bundle),
  });
