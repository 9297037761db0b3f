import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, it } from 'vitest';
import { BRIEF_FLAGS, csvOf, readJson, readRows, scratch, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const HOSTILE = '<img src=x onerror=console.error(1)>';
const SCENARIO = '</script><b>dear</b>';
const data = write(`${HOSTILE}.csv`, csvOf(syntheticDays(21)));
const year = write('year.csv', csvOf(syntheticDays(365, { year: 2031 })));
const study = write(
  'study.json',
  JSON.stringify({
    name: HOSTILE,
    data,
    seeds: 2,
    scenarios: ['default', { name: SCENARIO, costs: { pvUsdPerKw: 2000 } }],
    training: { forecaster: { updates: 5 }, pathwise: { updates: 24 } },
  }),
);

const TRADING = [
  'train',
  '--scenario',
  'two-settlement',
  '--design',
  '15/10/20',
  '--training',
  'pathwise.updates=10',
];

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
const browser = await chromium.launch({
  executablePath,
  args: [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ],
});
afterAll(() => browser.close());

/** On a phone, noting every request and message. */
async function opened(file) {
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
  const [requests, errors] = [[], []];
  page
    .on('request', (request) => requests.push(request.url()))
    .on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  await page.goto(url);
  return { page, url, requests, errors };
}

const chartsOn = (page, within) =>
  page.$$eval(`${within} canvas`, (canvases) =>
    canvases.map((canvas) => {
      const { data, options } = globalThis.Chart.getChart(canvas);
      return {
        titles: [options.scales.x.title.text, options.scales.y.title.text],
        values: data.datasets[0].data,
      };
    }),
  );

describe.each([
  ['a run', 'result.json', ['size', '--data', data, '--test', year, ...BRIEF_FLAGS]],
  [
    'an evaluation with benchmarks',
    'result.json',
    ['evaluate', '--policy', 'caiso', '--data', data, '--benchmarks'],
  ],
  ['a two-settlement run', 'result.json', [...TRADING, '--data', data, '--test', year]],
  ['a study', 'study.json', ['study', study]],
  [
    'a comparison',
    'compare.json',
    [
      'compare',
      '--data',
      data,
      '--design',
      '11/5/20',
      '--seeds',
      '1',
      '--oversizing',
      '1.1,2',
      ...BRIEF_FLAGS,
    ],
  ],
])('the report of %s', (name, summaryName, args) => {
  it('opens offline without an error, shows the numbers of its JSON, and changes its week', async () => {
    expect(await sunstack(...args, '--out', path(name))).toMatchObject({ status: 0 });
    const summary = readJson(path(name, summaryName));
    const { page, url, requests, errors } = await opened(path(name, 'report.html'));

    const shown = await page.$$eval('[data-field]', (spans) =>
      spans.map((span) => [span.dataset.field, span.textContent]),
    );
    expect(shown.length).toBeGreaterThan(3);
    for (const [field, text] of shown) {
      const usd = field.split('.').reduce((value, key) => value[key], summary);
      expect(Number(text.replace('−', '-').replace(/[$,]/g, '')), field).toBe(
        Math.round(Number(usd.toPrecision(3))) + 0,
      );
    }

    const ledgerFolder = summary.groups?.[0].runs[0].folder ?? summary.hybrid?.runs[0].folder ?? '';
    const ledger = readRows(
      path(name, ledgerFolder, readJson(path(name, ledgerFolder, 'result.json')).results[0].ledger),
    );
    for (const [date, firstRow] of [
      ['2030-01-15', 336],
      ['2030-01-01', 0],
    ]) {
      await page.selectOption('#week', date);
      const [prices] = await chartsOn(page, '.dispatch');
      expect(prices.titles[0]).toBe(`Days from ${date}`);
      expect(prices.values.map(({ y }) => y)).toEqual(
        ledger.slice(firstRow, firstRow + 168).map((row) => expect.closeTo(row.energy_rt ?? row.energy, 0.9)),
      );
    }

    for (const { titles } of await chartsOn(page, 'body'))
      for (const title of titles) expect(title).toMatch(/\(.+\)|^(Days from|Month|Assumption|Case)/);
    const text = await page.innerText('body');
    expect(text).toContain(HOSTILE);
    expect(text.includes(SCENARIO)).toBe(name === 'a study');
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate(() => globalThis.document.documentElement.scrollWidth)).toBe(390);
    expect({ requests, errors }).toEqual({ requests: [url], errors: [] });
  });
});

it("draws a two-settlement day's curves through the points where they cleared, and again from the stored run", async () => {
  const series = syntheticDays(4);
  series.energyRt.set([-50, 5000], 48 + 17);
  const out = path('spike');
  expect(await sunstack(...TRADING, '--data', write('spike.csv', csvOf(series)), '--out', out)).toMatchObject(
    { status: 0 },
  );
  const written = readFileSync(join(out, 'report.html'), 'utf8');
  expect(await sunstack('report', out)).toMatchObject({ status: 0 });
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toBe(written);

  const { page, errors } = await opened(join(out, 'report.html'));
  expect(await page.innerText('.day')).toContain('2030-01-03 is the day');
  const offers = await page.$$eval('.day canvas', (canvases) =>
    canvases
      .map((canvas) => globalThis.Chart.getChart(canvas))
      .filter(({ data }) => data.datasets[0].label === 'Cleared')
      .map((chart) => {
        const [[dot], , curve] = [0, 1, 2].map((index) => chart.getDatasetMeta(index).data);
        const line = new globalThis.Path2D(`M${curve.map(({ x, y }) => `${x} ${y}`).join('L')}`);
        const pen = Object.assign(new globalThis.OffscreenCanvas(1, 1).getContext('2d'), {
          lineWidth: 4,
          lineJoin: 'round',
        });
        const { y: prices } = chart.scales;
        return {
          cleared: chart.data.datasets[0].data[0],
          isOnCurve: pen.isPointInStroke(line, dot.x, dot.y),
          isInView: dot.y >= chart.chartArea.top && dot.y <= chart.chartArea.bottom,
          pixelsTo100Usd: prices.getPixelForValue(0) - prices.getPixelForValue(100),
        };
      }),
  );
  const ledger = readRows(join(out, readJson(join(out, 'result.json')).results[0].ledger));
  for (const { energy_rt: y, bid_energy_mw: mw } of ledger.slice(48 + 17, 48 + 19))
    expect(offers.map(({ cleared }) => cleared)).toContainEqual({ x: expect.closeTo(mw, 0.9), y });
  for (const { isOnCurve, isInView, pixelsTo100Usd } of offers)
    expect([isOnCurve, isInView, pixelsTo100Usd > 30]).toEqual([true, true, true]);
  expect(errors).toEqual([]);
});
