export interface Machine {
  readonly platform: string;
  readonly arch: string;
}

export type NativePackage = '@tensorflow/tfjs-node-gpu' | 'onnxruntime-node';

/** Where each package has a ready build, as of tfjs-node-gpu 4.22 and onnxruntime-node 1.31. */
const BUILDS: Readonly<Record<NativePackage, readonly string[]>> = {
  '@tensorflow/tfjs-node-gpu': ['linux x64'],
  'onnxruntime-node': ['linux x64', 'linux arm64', 'win32 x64', 'win32 arm64', 'darwin arm64'],
};
const CUDA_MACHINE = 'linux x64';
const SYSTEM_NAMES: Readonly<Record<string, string | undefined>> = {
  linux: 'Linux',
  darwin: 'macOS',
  win32: 'Windows',
};

/** Why a native back end did not load, from its error, and what would help on this machine. */
export function adviceOn(
  name: NativePackage,
  needsCuda: boolean,
  message: string,
  { platform, arch }: Machine = process,
): string {
  const [machine, system] = [`${platform} ${arch}`, `${SYSTEM_NAMES[platform] ?? platform} on ${arch}`];
  if (!BUILDS[name].includes(machine)) return `it has no ready build for ${system}`;
  if (needsCuda && machine !== CUDA_MACHINE) return `it has no CUDA build for ${system}`;

  const cause = /^--device cuda: .*? here \((.*)\)\. Use/s.exec(message)?.[1] ?? message;
  if (new RegExp(`Cannot find (module|package) '${name}'`).test(cause))
    return 'not installed: it is optional, and npm leaves it out when its download fails';
  if (/tfjs_binding\.node\) can not be found/.test(cause))
    return 'its install script, which downloads TensorFlow, has not run: npm 12 blocks it until you approve it';
  const missing = /(lib(?!onnxruntime)[\w.]+): cannot open shared object/.exec(cause)?.[1];
  if (missing !== undefined) return `it needs ${missing}, which is not on the library path`;
  if (/providers_shared/.test(cause))
    return 'its install script, which downloads its CUDA provider, was skipped, or blocked by npm 12';
  if (/providers_cuda|Failed to load shared library/.test(cause))
    return 'its CUDA provider did not load: it needs its install script to have run, and CUDA and cuDNN';
  return cause.split('\n')[0];
}
