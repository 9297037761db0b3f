// A thread that loads a user's rules with empty module caches, to learn which files they load.
import { createRequire, register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import { MessageChannel, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import '../../core/index.js';
import { checkRuleSet } from '../../core/simulation/check-rule-set.js';
import { builtFile } from '../package.js';
import type { LoadedFiles, ProbeSetup } from './imports.js';
import { RULES_PARAMETER } from './module-hook.js';

const { path, argv } = workerData as ProbeSetup;
process.argv = [...argv];
const { cache } = createRequire(import.meta.url);
const ours = new Set(Object.keys(cache));
const { port1: imports, port2: hookPort } = new MessageChannel();
register(builtFile('effects/user-rules/module-hook.js'), { data: hookPort, transferList: [hookPort] });

const loaded = (await import(`${pathToFileURL(path).href}?${RULES_PARAMETER}=probe`)) as Record<
  string,
  unknown
>;
try {
  // A stage may require a file when it is first played.
  checkRuleSet(path, loaded.default ?? loaded.rules);
} catch {
  // The thread that plays the rules makes the same check, and reports it.
}

const required = Object.keys(cache).filter((file) => !ours.has(file));
const imported: string[] = [];
for (let next = receiveMessageOnPort(imports); next !== undefined; next = receiveMessageOnPort(imports))
  imported.push(fileURLToPath(next.message as string));
parentPort?.postMessage({
  paths: [...imported, ...required],
  requiresEsModule: required.some((file) => isModuleNamespaceObject(cache[file]?.exports)),
} satisfies LoadedFiles);
