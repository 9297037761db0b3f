import { expect, it } from 'vitest';
import { adviceOn } from '../../src/effects/native-advice.js';

const [TF, ORT] = ['@tensorflow/tfjs-node-gpu', 'onnxruntime-node'];
const onCuda = (cause) =>
  `--device cuda: onnxruntime cannot use CUDA here (${cause}). Use --device auto or cpu.`;
const unloadable = (provider, missing) =>
  onCuda(`Failed to load library ${provider} with error: ${missing}: cannot open shared object file`);
const SHARED = 'libonnxruntime_providers_shared.so';

it.each([
  [TF, false, 'darwin arm64', `Cannot find module '${TF}'`, 'no ready build for macOS on arm64'],
  [TF, true, 'win32 x64', `Cannot find module '${TF}'`, 'no ready build for Windows on x64'],
  [TF, false, 'linux x64', `Cannot find module '${TF}'\nRequire stack:`, 'not installed'],
  [
    TF,
    false,
    'linux x64',
    'native addon module (tfjs_binding.node) can not be found at path',
    'npm 12 blocks',
  ],
  [TF, true, 'linux x64', 'it found no GPU', 'it found no GPU'],
  [ORT, false, 'darwin x64', "Cannot find module '../bin/binding.node'", 'no ready build for macOS on x64'],
  [ORT, true, 'win32 x64', onCuda('no available backend found'), 'no CUDA build for Windows on x64'],
  [ORT, true, 'linux x64', unloadable(SHARED, SHARED), 'skipped, or blocked by npm 12'],
  [
    ORT,
    true,
    'linux x64',
    unloadable('libonnxruntime_providers_cuda.so', 'libcudnn.so.9'),
    'needs libcudnn.so.9',
  ],
  [ORT, false, 'linux arm64', `Cannot find package '${ORT}' imported from`, 'not installed'],
])("doctor's advice on %s (CUDA: %s) on %s (%#)", (name, needsCuda, machine, message, advice) => {
  const [platform, arch] = machine.split(' ');
  expect(adviceOn(name, needsCuda, message, { platform, arch })).toContain(advice);
});
