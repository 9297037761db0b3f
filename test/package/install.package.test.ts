import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { installedBytes, installPlainly } from '../../bench/support/plain-install.js';
import { commandLinesIn } from '../support/commands.js';
import { BRIEF_FLAGS, csvOf, projectPath, scratch } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path } = scratch();
// A user's shell has none of the settings that npm hands to its scripts, such as this project's .npmrc.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(onnx|local_prefix))|NODE_PATH|VITEST)/i.test(name),
  ),
);
const runIn = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function installed(name, ...args) {
  mkdirSync(path(name));
  writeFileSync(path(name, 'package.json'), '{ "type": "module" }');
  runIn(path(name), 'npm', 'install', ...args);
  return path(name);
}

function runsTheMainJob(folder) {
  const sunstack = (...args) => runIn(folder, `${folder}/node_modules/.bin/sunstack`, ...args);
  sunstack('data', 'sample', '--days', '7', '--out', 'week.csv');
  const { results } = JSON.parse(
    sunstack('size', '--data', 'week.csv', '--out', 'run', '--json', ...BRIEF_FLAGS),
  );
  expect(results[0].annual.netProfit).toBeGreaterThan(results[0].constant.annual.netProfit);
  expect(existsSync(`${folder}/run/report.html`)).toBe(true);
}

it('installs from a git URL, and runs the main job', () =>
  runsTheMainJob(installed('from-git', '--allow-git=root', `git+file://${projectPath('')}`)));

describe('a fresh clone', () => {
  const TESTS = 'npm ci && npm test';
  const lines = commandLinesIn('README.md').filter((line) => !line.startsWith('sunstack '));
  const builtAt = () => statSync(path('clone/dist/cli/main.js')).mtimeMs;
  const builtAfter = new Map();
  beforeAll(() => {
    runIn(path(), 'git', 'clone', projectPath(''), 'clone');
    for (const command of lines.filter((line) => line !== TESTS).flatMap((line) => line.split(' && '))) {
      runIn(path('clone'), 'bash', '-euc', command);
      builtAfter.set(/^\w+ \w+/.exec(command)[0], builtAt());
    }
  }, 900_000);

  it("runs the README's npm commands", () => {
    // The unit tests take minutes, and .ci/run has just run them in this way.
    expect(lines).toContain(TESTS);
    expect(readFileSync(projectPath('.ci/run'), 'utf8')).toMatch(/^npm ci$[^]*^npm test$/m);
    expect(existsSync(path('clone/runs/example/report.html'))).toBe(true);
    expect(runIn(path('clone'), 'npx', '--no', 'sunstack', 'doctor')).toContain('loads');
  });

  it('is not built again by npm start straight after npm ci', () => {
    expect([...builtAfter.keys()]).toEqual(['npm ci', 'npm start']);
    expect(builtAfter.get('npm start')).toBe(builtAfter.get('npm ci'));
  });

  it('is built again by npm start after an edit', () => {
    const source = path('clone/src/cli/commands/training.ts');
    writeFileSync(source, readFileSync(source, 'utf8').replace(".command('example')", "$&.usage('edited')"));
    expect(runIn(path('clone'), 'npm', 'start', '--', '--help')).toContain('sunstack example edited');
  });
});

describe('installed without the optional packages', () => {
  beforeAll(() => installPlainly(projectPath(''), path('plain')), 600_000);

  it('takes under 320 MB of disk', () =>
    expect(installedBytes(path('plain')).onDisk / 2 ** 20).toBeLessThan(320));

  it('runs the main job', () => runsTheMainJob(path('plain')));
});

describe('installed from its tarball', () => {
  let folder;
  beforeAll(() => {
    runIn(projectPath(''), 'npm', 'pack', '--ignore-scripts', '--pack-destination', path());
    folder = installed('from-tarball', path(readdirSync(path()).find((name) => name.endsWith('.tgz'))));
  }, 600_000);

  it('runs the main job', () => runsTheMainJob(folder));

  it('type-checks and runs a TypeScript program', () => {
    writeFileSync(`${folder}/days.csv`, csvOf(syntheticDays(7)));
    cpSync(projectPath('test/package/consumer.ts'), `${folder}/consumer.ts`);
    const flags = [
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--typeRoots',
      projectPath('node_modules/@types'),
      '--types',
      'node',
    ];
    runIn(folder, process.execPath, projectPath('node_modules/typescript/bin/tsc'), ...flags, 'consumer.ts');
    expect(JSON.parse(runIn(folder, process.execPath, 'consumer.js'))).toEqual({
      ratio: expect.closeTo(1, 4),
      isWithinConnection: true,
      isTyped: true,
      laws: 9,
    });
  });

  // Blocks marked `sh` or `js` run, in order, in a folder for each page. Those marked `console` need more than a test has.
  it.each(
    readdirSync(projectPath('docs')).filter(
      (name) =>
        name.endsWith('.md') && /^```(sh|js)$/m.test(readFileSync(projectPath(`docs/${name}`), 'utf8')),
    ),
  )('runs the examples in docs/%s', (name) => {
    const cwd = `${folder}/${name}`;
    cpSync(`${folder}/node_modules/sunstack/examples`, `${cwd}/examples`, { recursive: true });
    for (const [, language, code] of readFileSync(projectPath(`docs/${name}`), 'utf8').matchAll(
      /^```(sh|js)\n([^]*?)^```/gm,
    )) {
      const script = language === 'sh' ? code : `node --input-type=module <<'CODE'\n${code}CODE`;
      expect(
        () => runIn(cwd, 'bash', '-euc', `PATH="${folder}/node_modules/.bin:$PATH"\n${script}`),
        code,
      ).not.toThrow();
    }
  });
});
