import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { csvOf, projectPath, scratch, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';
import { randomTradingModel } from '../support/trading-model.js';

const { path, write } = scratch();
const json = async (...args) => JSON.parse((await sunstack(...args, '--json')).stdout);

describe.concurrent('the two-settlement market', () => {
  const market = ['--scenario', 'two-settlement'];
  const example = (name) => ['--rules', projectPath(`examples/${name}.mjs`)];

  it.each(['two-price', 'offer-limits'])(
    'holds twelve laws for both couplings under the %s example',
    async (name) => {
      const { status, stdout } = await sunstack('verify', ...market, ...example(name), '--cases', '500');
      expect([status, stdout.match(/ holds$/gm).length]).toEqual([0, 24]);
      expect(stdout).toContain('All twelve laws hold');
    },
  );

  it("gives our figures for a module that only spreads ours, and heeds a module's allocate", async () => {
    const days = write('real-time.csv', csvOf(syntheticDays(3)));
    const resultUnder = async (name, stages) => {
      const module = `import { physical } from 'sunstack/core'; export default { ...physical, ${stages} };`;
      const rules = name === 'physical' ? name : write(name, module);
      const flags = [
        '--policy',
        'constant:0,1,0,0,1',
        '--design',
        '15/10/20',
        '--data',
        days,
        '--to',
        '2030-01-01',
      ];
      return (await json('evaluate', ...market, ...flags, '--rules', rules)).results[0];
    };
    // The first day is planned on a forecast of no sun, so only real time meets this limit.
    const noReserveInSun = `allocate: (plant, decision) => physical.allocate(plant, decision.pvForecast > 0 ? { ...decision, action: { ...decision.action, reserve: 0 } } : decision)`;
    const [ours, spread, narrowed] = await Promise.all([
      resultUnder('physical'),
      resultUnder('spread.mjs', ''),
      resultUnder('narrow.mjs', noReserveInSun),
    ]);
    expect(spread.period).toEqual(ours.period);
    expect(narrowed.flows.serviceSoldMwHours).toBe(ours.flows.serviceSoldMwHours);
    expect(narrowed.flows.undeliveredServiceMwHours).toBeGreaterThan(
      ours.flows.undeliveredServiceMwHours + 50,
    );
  });

  it('tries the timing law on a model', async () => {
    const policy = write('random.onnx', randomTradingModel());
    expect(await sunstack('verify', '--policy', policy, '--cases', '3')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('The timing law holds on 3 generated runs'),
    });
  });

  it("reads a run's ledger back, for its audit and its report", async () => {
    const days = write('days.csv', csvOf(syntheticDays(4)));
    const flags = ['--policy', 'constant:1,0.3,0.3,1,1', '--design', '15/10/20', '--data', days];
    const { results } = await json('evaluate', ...market, ...flags, '--out', path('run'));
    expect(await sunstack('verify', '--ledger', path('run', results[0].ledger))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/offer +holds\n +timing +not proven/),
    });
    const page = readFileSync(path('run', 'report.html'), 'utf8');
    expect(await sunstack('report', path('run'))).toMatchObject({ status: 0 });
    expect(readFileSync(path('run', 'report.html'), 'utf8').length / page.length).toBeCloseTo(1, 2);
  });
});
