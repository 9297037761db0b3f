// Writes the docs' tables of settings from the schemas. With --check it only says whether they are current.
import { readFileSync, writeFileSync } from 'node:fs';
import { trainingSchema } from '../dist/core/learning/settings.js';
import { scenarioSchema } from '../dist/core/scenario/scenario.js';
import { listFields } from '../dist/core/validation/settings.js';

const { ddpg, ...shared } = trainingSchema;
const TABLES = [
  ['scenarios.md', 'scenario settings', scenarioSchema],
  ['sizing.md', 'training settings', shared],
  ['paper.md', 'ddpg settings', { ddpg }],
];

for (const [name, mark, schema] of TABLES) {
  const rows = listFields(schema).map(
    ([path, field]) =>
      `| \`${path}\` | ${field.default} | ${field.allowed.replace(/^a (whole )?number from /, '')} | ${field.description} |`,
  );
  const table = ['| Setting | Default | Allowed | Meaning |', '| --- | --- | --- | --- |', ...rows].join(
    '\n',
  );
  const file = new URL(`../docs/${name}`, import.meta.url);
  const text = readFileSync(file, 'utf8');
  const current = text.replace(
    new RegExp(`(<!-- ${mark} -->)[^]*?(<!-- end -->)`),
    (_, start, end) => `${start}\n\n${table}\n\n${end}`,
  );
  if (!process.argv.includes('--check')) writeFileSync(file, current);
  else console.log(`${name}: ${current === text && text.includes(table) ? 'current' : 'stale'}`);
}
