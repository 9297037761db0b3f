import { expect, it } from 'vitest';
import { projectPath, readJson } from '../support/files.js';

const { packages } = readJson(projectPath('package-lock.json'));
const CORE = '@tensorflow/tfjs-core';

it('names no registry', () =>
  expect(Object.keys(packages).filter((path) => 'resolved' in packages[path])).toEqual([]));

// A user's install ignores the lock file, so only exact versions that agree give it one copy too.
it('asks for the very tfjs-core that tfjs-node-gpu does, so that the two share it', () => {
  const { dependencies, optionalDependencies } = packages[''];
  const [native, whole] = ['tfjs-node-gpu', 'tfjs'].map(
    (name) => packages[`node_modules/@tensorflow/${name}`],
  );
  expect(optionalDependencies['@tensorflow/tfjs-node-gpu']).toBe(native.version);
  expect(native.dependencies['@tensorflow/tfjs']).toBe(whole.version);
  expect(dependencies[CORE]).toBe(whole.dependencies[CORE]);
  expect(Object.keys(packages).filter((path) => path.endsWith(CORE))).toEqual([`node_modules/${CORE}`]);
});
