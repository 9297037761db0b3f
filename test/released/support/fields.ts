import { readFileSync } from 'node:fs';

/** The keys of these depend on the data: days, and the laws that happen to break. */
const KEYED_BY_DATA = /(dailyMeans|lawBreaches)$/;

function fieldsUnder(path, value) {
  if (Array.isArray(value)) return value.flatMap((each) => fieldsUnder(`${path}[]`, each));
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || KEYED_BY_DATA.test(path))
    return [];
  return Object.entries(value).flatMap(([key, each]) => {
    const field = path === '' ? key : `${path}.${key}`;
    return each === undefined ? [] : [field, ...fieldsUnder(field, each)];
  });
}

/** Every field of any of the documents, as `results[].annual.netProfit`. */
export const fieldsOf = (...documents) => [...new Set(documents.flatMap((each) => fieldsUnder('', each)))];

/** Each setting as `[name, value]`, by the dotted name that `--set` and `--training` take. */
export const settingsIn = (group, prefix = '') =>
  Object.entries(group).flatMap(([key, value]) =>
    typeof value === 'object' && value !== null
      ? settingsIn(value, `${prefix}${key}.`)
      : [[prefix + key, value]],
  );

export const columnsOf = (csvPath) => readFileSync(csvPath, 'utf8').split('\n')[0].split(',');
