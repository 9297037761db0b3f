import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { sliceSeries } from '../../../../src/core/series/series.js';
import { evaluate, size, train } from '../../../../src/library/index.js';
import { BRIEF_TRAINING, csvOf, projectPath, readRows, scratch, sunstack } from '../../../support/files.js';
import { syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const year = syntheticDays(365);
const hoursOf = (name, from, to) => write(name, csvOf(sliceSeries(year, from, to)));
const [wholeYear, season] = [hoursOf('year.csv', 0, 8760), hoursOf('season.csv', 0, 3100)];
const fineWeek = write('fine.csv', csvOf(syntheticDays(7, { year: 2032, stepMinutes: 15 })));

const filesIn = (name) =>
  Object.fromEntries(readdirSync(path(name)).map((file) => [file, readFileSync(path(name, file), 'latin1')]));

async function threadsStartedBy(work) {
  let count = 0;
  const note = () => count++;
  process.on('worker', note);
  await work().finally(() => process.off('worker', note));
  return count;
}

it.each([
  ['evaluate', (options) => evaluate({ policy: 'caiso', data: [fineWeek, wholeYear], ...options })],
  [
    'a constant policy',
    (options) => evaluate({ policy: 'constant:1,0,0,1,1', design: '15/10/20', data: season, ...options }),
  ],
  ['size', (options) => size({ data: season, test: fineWeek, training: BRIEF_TRAINING, ...options })],
])('%s writes the same files on three threads as on one, and then starts none', async (name, run) => {
  const startedOn = (threads) => threadsStartedBy(() => run({ threads, out: path(`${name}-${threads}`) }));
  expect(await startedOn(1)).toBe(0);
  expect(await startedOn(3)).toBeGreaterThan(0);
  expect(filesIn(`${name}-3`)).toEqual(filesIn(`${name}-1`));
});

it('evaluate keeps within its threads, and scores as it does without a report', async () => {
  const options = { policy: 'caiso', data: [fineWeek, season], threads: 2 };
  expect(await threadsStartedBy(() => evaluate({ ...options, out: path('reported') }))).toBe(1);
  await evaluate({ ...options, ledger: path('plain', 'ledger.csv') });
  const plain = filesIn('plain');
  expect(Object.keys(plain)).toHaveLength(2);
  expect(filesIn('reported')).toMatchObject(plain);
  await expect(evaluate({ ...options, threads: 0 })).rejects.toThrow('threads must be from 1');
});

it('rules that cannot load on a thread get the same report from the calling one', async () => {
  const rules = write(
    'main-thread-only.mjs',
    `import { isMainThread } from 'node:worker_threads';
    import { physical } from '${pathToFileURL(projectPath('dist/core/index.js'))}';
    if (!isMainThread) throw new Error('not on a thread');
    export default { ...physical, name: 'main thread only' };`,
  );
  const flags = ['evaluate', '--policy', 'caiso', '--data', season, '--rules', rules];
  for (const threads of ['1', '2'])
    expect(
      (await sunstack(...flags, '--threads', threads, '--out', path(`unloadable-${threads}`))).status,
    ).toBe(0);
  expect(filesIn('unloadable-2')).toEqual(filesIn('unloadable-1'));
});

it('draws the same years from a file, whatever file at another step comes before it', async () => {
  const options = { policy: 'constant:1,0,0,1,1', design: '15/10/20' };
  const alone = await evaluate({ ...options, data: wholeYear, out: path('alone') });
  const second = await evaluate({ ...options, data: [fineWeek, wholeYear], out: path('second') });
  expect(alone.analysis.risk.netProfits).toHaveLength(200);
  expect(second.analysis.risk).toEqual(alone.analysis.risk);
});

it('changed prices move profit as a run at those prices does, on hours that start within a file', async () => {
  // With no battery, the hours before the unseen ones leave nothing behind.
  const [seenHours, hours] = [200, 700];
  const policy = path('policy');
  const seen = hoursOf('seen.csv', 0, seenHours);
  await train({ data: seen, design: '15/0/0', out: policy, training: BRIEF_TRAINING });
  const data = hoursOf('longer.csv', 0, hours);
  const yearlyUsdAt = async (scale) => {
    const ledger = path(`at-${scale}.csv`);
    await evaluate({ policy, data, ledger, set: [`priceScale.energy=${scale}`] });
    const unseen = readRows(ledger).slice(seenHours);
    return (unseen.reduce((usd, row) => usd + row.operating_usd, 0) * 8760) / unseen.length;
  };
  const [lower, same, higher] = [await yearlyUsdAt(0.75), await yearlyUsdAt(1), await yearlyUsdAt(1.25)];

  const { basisHours, sensitivity } = (await evaluate({ policy, data, out: path('moved') })).analysis;
  expect(basisHours.hours).toBe(hours - seenHours);
  expect(sensitivity).toContainEqual(
    expect.objectContaining({
      lower: expect.closeTo(basisHours.netProfit + lower - same, 2),
      higher: expect.closeTo(basisHours.netProfit + higher - same, 2),
    }),
  );
});

it("a fault that a user's rules meet in a replay reads the same from any thread, and leaves no result", async () => {
  const rules = write(
    'small-only.mjs',
    `import { physical } from '${pathToFileURL(projectPath('dist/core/market/rules/rule-sets.js'))}';
    export default {
      ...physical,
      name: 'small-only',
      allocate(plant, decision) {
        if (plant.design.pvMw > 15) throw new Error('the array is too large');
        return physical.allocate(plant, decision);
      },
    };`,
  );
  const options = { policy: 'caiso', design: '15/10/20', data: season, rules, out: path('faulty') };
  const failureOn = (threads) =>
    evaluate({ ...options, threads }).catch(({ name, message }) => ({ name, message }));
  const alone = await failureOn(1);
  expect(alone.message).toContain('the array is too large');
  expect(await failureOn(4)).toEqual(alone);
  expect(existsSync(path('faulty', 'result.json'))).toBe(false);
});
