import { lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './against.js';

/** Packs the build in `root`, and installs it in a new folder without the optional packages. */
export function installPlainly(root, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  run(folder, 'npm', 'install', '--omit=optional', '--no-audit', '--no-fund', `./${tarball}`);
}

/** What a folder's node_modules holds. `onDisk` and `byPackage` count whole blocks, as `du` does. */
export function installedBytes(folder) {
  const modules = join(folder, 'node_modules');
  const total = { onDisk: 0, inFiles: 0, byPackage: new Map() };
  for (const path of readdirSync(modules, { recursive: true })) {
    const stats = lstatSync(join(modules, path));
    const bytes = stats.blocks * 512;
    total.onDisk += bytes;
    if (stats.isFile()) total.inFiles += stats.size;
    const name = /^(@[^/]+\/[^/]+|[^@.][^/]*)/.exec(path.replaceAll('\\', '/'))?.[0];
    if (name !== undefined) total.byPackage.set(name, (total.byPackage.get(name) ?? 0) + bytes);
  }
  return total;
}
