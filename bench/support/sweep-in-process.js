// Prints the seconds of each of several sweeps by one build's library. A process of its own keeps two builds apart.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [root, file, designs, repeats] = process.argv.slice(2);
const { loadData, loadPolicy, sweep } = await import(pathToFileURL(join(root, 'dist/library/index.js')).href);
const [data, policy] = [await loadData(file), await loadPolicy('caiso')];
const seconds = [];
while (seconds.length < Number(repeats)) {
  const startMs = performance.now();
  await sweep({ policy, data, designs });
  seconds.push((performance.now() - startMs) / 1000);
}
console.log(JSON.stringify(seconds));
