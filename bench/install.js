// The size of a plain install of the packed package, without the optional native packages. It needs the npm registry.
import { installedBytes, installPlainly } from './support/plain-install.js';
import { THIS_BUILD } from './support/against.js';
import { readArguments, rounded, scratchPath } from './support/measure.js';

const LARGEST_SHOWN = 6;
const megabytes = (bytes) => rounded(bytes / 2 ** 20);

function measure(build, folder) {
  installPlainly(build.root, folder);
  const { onDisk, inFiles, byPackage } = installedBytes(folder);
  const largest = [...byPackage].sort(([, a], [, b]) => b - a).slice(0, LARGEST_SHOWN);
  console.log(
    build.name,
    JSON.stringify({
      diskMb: megabytes(onDisk),
      filesMb: megabytes(inFiles),
      packages: byPackage.size,
      largestMb: Object.fromEntries(largest.map(([name, bytes]) => [name, megabytes(bytes)])),
    }),
  );
  return onDisk;
}

const { against } = readArguments();
const ours = measure(THIS_BUILD, scratchPath('ours'));
if (against !== undefined)
  console.log(
    'ratios',
    JSON.stringify({ timesSmaller: rounded(measure(against, scratchPath('theirs')) / ours, 2) }),
  );
