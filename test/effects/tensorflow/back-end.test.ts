import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { loadNative, selectBackEnd } from '../../../src/effects/tensorflow/back-end.js';

const notInstalled = () => {
  throw new Error('not installed');
};

describe('loading the native package', () => {
  afterEach(() => void vi.unstubAllEnvs());

  it.each([
    [undefined, 'true'],
    ['', 'true'],
    ['false', 'false'],
  ])('with TF_FORCE_GPU_ALLOW_GROWTH as %j, TensorFlow sees %j', (given, expected) => {
    vi.stubEnv('TF_FORCE_GPU_ALLOW_GROWTH', given);
    const seen = [];
    const standIn = () => seen.push(process.env.TF_FORCE_GPU_ALLOW_GROWTH);
    loadNative('auto', Object.assign(standIn, { resolve: (name) => name }));
    expect(seen).toEqual([expected]);
  });
});

describe('choosing a back end', () => {
  const registered = () => tf.getKernelsForBackend('tensorflow');

  /** The plain JavaScript back end, under the native one's name. */
  const standIn =
    ({ gpu, miscomputes = false }) =>
    () => {
      tf.registerBackend('tensorflow', () =>
        Object.assign(tf.findBackendFactory('cpu')(), { isUsingGpuDevice: gpu }),
      );
      for (const kernel of tf.getKernelsForBackend('cpu')) {
        const kernelFunc =
          miscomputes && kernel.kernelName === 'Relu'
            ? tf.getKernel('Abs', 'cpu').kernelFunc
            : kernel.kernelFunc;
        tf.registerKernel({ ...kernel, backendName: 'tensorflow', kernelFunc });
      }
    };

  afterEach(() => {
    vi.unstubAllEnvs();
    if (registered().length > 0) tf.removeBackend('tensorflow');
    for (const { kernelName } of registered()) tf.unregisterKernel(kernelName, 'tensorflow');
  });

  it.each([
    ['auto', 'a GPU', standIn({ gpu: true }), 'tfjs-node-gpu', 'cuda'],
    ['cuda', 'a GPU', standIn({ gpu: true }), 'tfjs-node-gpu', 'cuda'],
    ['cpu', 'a GPU already in use', standIn({ gpu: true }), 'tfjs-backend-wasm', 'cpu'],
    ['auto', 'no GPU', standIn({ gpu: false }), 'tfjs-backend-wasm', 'cpu'],
    ['auto', 'wrong sums', standIn({ gpu: true, miscomputes: true }), 'tfjs-backend-wasm', 'cpu'],
    ['auto', 'no package', notInstalled, 'tfjs-backend-wasm', 'cpu'],
  ])('%s with %s', async (device, _, load, library, used) => {
    expect(await selectBackEnd(device, load)).toMatchObject({
      kernels: { areFused: library === 'tfjs-backend-wasm' },
      backEnd: { library: `@tensorflow/${library}`, device: used },
    });
    expect(tf.getBackend()).toBe(library === 'tfjs-node-gpu' ? 'tensorflow' : 'wasm');
  });

  it.each([
    ['no GPU', standIn({ gpu: false }), 'tfjs-node-gpu'],
    ['no package', notInstalled, 'tfjs-backend-wasm'],
  ])('stock kernels, when asked for, with %s', async (_, load, library) => {
    vi.stubEnv('SUNSTACK_KERNELS', 'stock');
    expect(await selectBackEnd('auto', load)).toMatchObject({
      kernels: { areFused: false },
      backEnd: { library: `@tensorflow/${library}`, device: 'cpu' },
    });
  });

  it('refuses other kinds of kernel', async () => {
    vi.stubEnv('SUNSTACK_KERNELS', 'fast');
    await expect(selectBackEnd('auto', notInstalled)).rejects.toThrow('must be fused or stock, not "fast"');
  });

  it.each([
    [standIn({ gpu: false }), 'found no GPU'],
    [standIn({ gpu: true, miscomputes: true }), 'self-check'],
    [notInstalled, 'not installed'],
  ])('cuda fails clearly (%#)', (load, reason) =>
    expect(selectBackEnd('cuda', load)).rejects.toThrow(reason),
  );
});
