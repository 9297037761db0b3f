import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { csvOf, projectPath, scratch, start } from '../../support/files.js';
import { syntheticDays } from '../../support/market.js';

const { write } = scratch();
const data = write('synthetic.csv', csvOf(syntheticDays(30)));
const designs = '1:20:1/1:20:1/1:50:1';
const built = (path: string) => JSON.stringify(pathToFileURL(projectPath(`dist/${path}`)).href);

/** An abort would take the test runner with it, so each host is a process of its own. */
const host = (...args: string[]) => spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 600_000 });
const hosting = (code: string) => host(write('host.mjs', code));

/** Rules that do something else on a worker thread, once it is well into its work. */
const rulesThat = (name: string, deed: string) =>
  write(
    `${name}.mjs`,
    `import { mkdirSync, writeSync } from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    import { physical } from 'sunstack/core';
    let calls = 0;
    export default { ...physical, store(...inputs) { if (!isMainThread && ++calls === 20_000) { ${deed} } return physical.store(...inputs); } };`,
  );
const sweepUnder = (rules: string) =>
  start([
    'evaluate',
    '--policy',
    'caiso',
    '--data',
    data,
    '--sweep',
    designs,
    '--jobs',
    '2',
    '--rules',
    rules,
  ]);

it('sweeps cancelled at seeded moments leave the host alive, and its next sweep right', () => {
  const { status, stdout, stderr } = host(projectPath('bench/cancel.js'), '12');
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ cancelled: 12, threads: 2, sameRowsAfterwards: true });
});

it.each([
  ['process.exit(7)', 7],
  ['throw new Error("a fault in the host")', 1],
])('a host that ends in mid-sweep by %s keeps its own status', (ending, status) => {
  const ended = hosting(`
    import { sweep } from ${built('library/index.js')};
    await sweep({ ...${JSON.stringify({ policy: 'caiso', data, designs, jobs: 6 })}, onProgress: () => setTimeout(() => { ${ending}; }, 30) });`);
  expect(ended.status, ended.stderr).toBe(status);
});

it('rules that never return on a thread do not hold up Ctrl-C, however often it is pressed', async () => {
  const { child, done } = sweepUnder(rulesThat('endless', 'writeSync(1, "stuck"); for (;;);'));
  child.stdout.once('data', () => {
    const presses = setInterval(() => child.kill('SIGINT'), 1);
    child.on('exit', () => clearInterval(presses));
  });
  const { status } = await done;
  // A press that comes after the run has been wound up ends the process in the ordinary way.
  expect([130, 'SIGINT']).toContain(status ?? child.signalCode);
});

it('rules that throw on one thread fail the sweep, while the other is at work', async () => {
  const throwFirst =
    'try { mkdirSync(new URL("thrown", import.meta.url)); } catch { return physical.store(...inputs); } throw new Error("broken");';
  expect(await sweepUnder(rulesThat('throwing', throwFirst)).done).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a batch thread failed: broken'),
  });
});

it("the service's threads can be timed out in mid-request", () => {
  const year = write('year.csv', csvOf(syntheticDays(365)));
  const { status, stdout, stderr } = hosting(`
    import { readFileSync } from 'node:fs';
    import { setTimeout as pause } from 'node:timers/promises';
    import { supervise } from ${built('effects/threads/supervised-worker.js')};
    import { toPromise } from ${built('effects/to-promise.js')};
    import { loadPolicy } from ${built('library/index.js')};
    import { DEFAULT_LIMITS as limits } from ${built('service/limits.js')};
    const setup = { models: new Map([['caiso', await loadPolicy('caiso')]]), limits, device: 'cpu' };
    const taskOf = (file, count) => ({ route: 'evaluate', model: 'caiso', isCsv: false, query: {},
      body: Buffer.from(JSON.stringify({ data: readFileSync(file, 'utf8'), designs: Array(count).fill('9/5/9') })) });
    // The time limit is made to pass by hand, once the thread is warm and at work.
    let timeOut;
    globalThis.setTimeout = (callback) => void (timeOut = callback);
    const worker = supervise({ name: 'the request', file: new URL(${built('service/request-worker.js')}), setup, timeoutMs: 1000, tries: 1 });
    const ask = (task) => toPromise(worker.ask(task));
    for (const delayMs of [400, 700, 1000]) {
      console.log((await ask(taskOf(${JSON.stringify(data)}, 1))).status);
      const asking = ask(taskOf(${JSON.stringify(year)}, 1000));
      await pause(delayMs);
      timeOut();
      await asking.catch(({ message }) => console.log(message));
    }`);
  expect(status, stderr).toBe(0);
  expect(stdout).toBe('200\nthe request failed: it gave no answer in 1 s\n'.repeat(3));
});
