import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

/** The other layers that each may import. docs/architecture.md draws this. */
const MAY_IMPORT = {
  core: [],
  tables: ['core'],
  report: ['core'],
  testing: ['core'],
  effects: ['core', 'tables'],
  pipelines: ['core', 'tables', 'report', 'testing', 'effects'],
  library: ['core', 'tables', 'effects', 'pipelines'],
  service: ['core', 'tables', 'effects', 'pipelines'],
  cli: ['core', 'tables', 'report', 'effects', 'pipelines', 'service'],
};

const IMPURE_GLOBALS = ['process', 'console', 'fetch', 'performance'];
const IMPURE_PACKAGES = 'effect(/|$)|@tensorflow/|onnx|highs$|undici$|bullmq$|ioredis$';
/** The pure layers, and the parts of Node that each may use. These only compute. */
const PURE = { core: [], report: [], testing: [], tables: ['crypto', 'path', 'zlib'] };

function importRules(layer, ...more) {
  const others = Object.keys(MAY_IMPORT).filter(
    (name) => name !== layer && !MAY_IMPORT[layer].includes(name),
  );
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join('|')})/`,
      message: `src/${layer} may import ${MAY_IMPORT[layer].join(', ') || 'no other layer'}.`,
    },
    ...more,
  ];
  if (layer in PURE) {
    const regex = `^(${IMPURE_PACKAGES}|node:(?!(${PURE[layer].join('|')})$))`;
    patterns.push({ regex, message: `src/${layer} is pure: take what it needs as an argument.` });
  }
  return { 'no-restricted-imports': ['error', { patterns }] };
}

const STAGE_CALL = {
  selector:
    'CallExpression[callee.object.name=/rules$/i][callee.property.name=/^(allocate|dispatch|store|settle|commit|offer|settleDayAhead)$/]',
  message: 'Step the plant through core/simulation/step.ts or trading-step.ts.',
};

const THROW = { selector: 'ThrowStatement', message: 'Fail with a typed error: see effects/failures.ts.' };

export default tseslint.config(
  { ignores: ['.baselines', 'dist', 'runs'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { sunstack: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'sunstack/no-import-cycle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  ...Object.keys(MAY_IMPORT).map((layer) => ({ files: [`src/${layer}/**`], rules: importRules(layer) })),
  {
    files: Object.keys(PURE).map((layer) => `src/${layer}/**`),
    rules: {
      'no-restricted-globals': ['error', ...IMPURE_GLOBALS],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Take a seeded Random.' },
        { object: 'Date', property: 'now', message: 'A pure layer has no clock.' },
      ],
    },
  },
  // The core also runs in a browser.
  { files: ['src/core/**'], rules: { 'no-restricted-globals': ['error', ...IMPURE_GLOBALS, 'Buffer'] } },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/core/simulation/{,trading-}step.ts'],
    rules: { 'no-restricted-syntax': ['error', STAGE_CALL] },
  },
  { files: ['src/pipelines/**'], rules: { 'no-restricted-syntax': ['error', STAGE_CALL, THROW] } },
);
