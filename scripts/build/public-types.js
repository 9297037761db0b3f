// The package's `exports` bar every path but its entries, so types that none of those reach only take up users' disk.
import { readFileSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { filesUnder } from './files-under.js';

export function keepPublicTypes() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const reached = new Set(Object.values(exports).flatMap(({ types }) => (types ? [resolve(types)] : [])));
  // A set's loop also visits what is added during it.
  for (const path of reached) {
    for (const { fileName } of ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles)
      if (fileName.startsWith('.')) reached.add(resolve(dirname(path), fileName.replace(/\.js$/, '.d.ts')));
  }
  for (const path of filesUnder('dist'))
    if (path.endsWith('.d.ts') && !reached.has(resolve(path))) rmSync(path);
}
