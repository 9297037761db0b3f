// Writes the docs' tables of settings and fields from the schemas. With --check it only says whether they are current.
import { readFileSync, writeFileSync } from 'node:fs';
import { trainingSchema } from '../dist/core/learning/settings.js';
import { scenarioSchema } from '../dist/core/scenario/scenario.js';
import { requiredNamesIn } from '../dist/core/validation/object-schema.js';
import { listFields } from '../dist/core/validation/settings.js';
import { biddingStateKeys } from '../dist/pipelines/shared/bidding-state.js';
import { studyDataKeys, studyKeys } from '../dist/pipelines/shared/studies/study-schema.js';
import { tradingStateKeys } from '../dist/pipelines/shared/trading-state.js';
import { bidBodySchema, commitBodySchema, evaluateBodySchema } from '../dist/service/request-bodies.js';

const tableOf = (headings, rows) =>
  [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const settingsTable = (group) =>
  tableOf(
    ['Setting', 'Default', 'Allowed', 'Meaning'],
    listFields(group).map(([path, field]) => [
      `\`${path}\``,
      String(field.default),
      field.allowed.replace(/^a (whole )?number from /, ''),
      field.description,
    ]),
  );

function keysTable(keys) {
  const required = requiredNamesIn(keys);
  return tableOf(
    ['Key', 'Default', 'Allowed', 'Meaning'],
    Object.entries(keys).map(([name, { fallback = '', allowed, description }]) => [
      `\`${name}\``,
      required.includes(name) ? 'required' : fallback,
      allowed,
      description.replace(/--[a-z-]+/g, '`$&`'),
    ]),
  );
}

const { ddpg, ...shared } = trainingSchema;
/** For each page, the tables by the comment that marks their place. */
const PAGES = {
  'scenarios.md': { 'scenario settings': settingsTable(scenarioSchema) },
  'sizing.md': { 'training settings': settingsTable(shared) },
  'paper.md': { 'ddpg settings': settingsTable({ ddpg }) },
  'studies.md': { 'study keys': keysTable(studyKeys), 'study data keys': keysTable(studyDataKeys) },
  'embedding.md': {
    'evaluate request': keysTable(evaluateBodySchema.keys),
    'bid request': keysTable(bidBodySchema.keys),
    'commit request': keysTable(commitBodySchema.keys),
  },
  'formats.md': {
    'bidding state': keysTable(biddingStateKeys),
    'trading state': keysTable(tradingStateKeys),
  },
};

for (const [name, tables] of Object.entries(PAGES)) {
  const file = new URL(`../docs/${name}`, import.meta.url);
  const text = readFileSync(file, 'utf8');
  const current = Object.entries(tables).reduce(
    (page, [mark, table]) =>
      page.replace(
        new RegExp(`(<!-- ${mark} -->)[^]*?(<!-- end -->)`),
        (_, start, end) => `${start}\n\n${table}\n\n${end}`,
      ),
    text,
  );
  const isCurrent = current === text && Object.values(tables).every((table) => text.includes(table));
  if (!process.argv.includes('--check')) writeFileSync(file, current);
  else console.log(`${name}: ${isCurrent ? 'current' : 'stale'}`);
}
