import { spawn } from 'node:child_process';
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath } from './files.js';

/** A second installation of the built product. `patch` makes it another build of the same version. */
export function installedCopy(folder: string) {
  for (const name of ['dist', 'package.json'])
    cpSync(projectPath(name), join(folder, name), { recursive: true });
  symlinkSync(projectPath('node_modules'), join(folder, 'node_modules'), 'junction');
  return {
    patch: () => appendFileSync(join(folder, 'dist/core/market/money.js'), '// Patched.\n'),
    start(args: string[]) {
      const child = spawn(process.execPath, [join(folder, 'dist/cli/main.js'), ...args]);
      let stderr = '';
      child.stdout.resume();
      child.stderr.on('data', (text) => (stderr += text));
      const done = new Promise<{ status: number | null; stderr: string }>((resolve) =>
        child.on('close', (status) => resolve({ status, stderr })),
      );
      return { child, done };
    },
  };
}
