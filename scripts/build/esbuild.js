/**
 * esbuild's program comes in an optional package, which `npm ci --omit=optional` leaves out. Its WebAssembly build
 * writes the same bytes, and takes ten times as long.
 */
export async function loadEsbuild() {
  try {
    const native = await import('esbuild');
    await native.transform('');
    return native;
  } catch {
    return import('esbuild-wasm');
  }
}
