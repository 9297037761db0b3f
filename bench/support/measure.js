import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildOf, THIS_BUILD } from './against.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const DATA = process.env.SUNSTACK_DATA ?? here('../../../shared/data');

export const dataPath = (...parts) => join(DATA, ...parts);
export const yearPath = (name) => dataPath('years', `${name}.csv`);
export const WEEK = yearPath('caiso-2022-07-week');

const scratch = mkdtempSync(join(tmpdir(), 'sunstack-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
export const scratchPath = (name) => join(scratch, name);

export async function secondsOf(work) {
  const startMs = performance.now();
  await work();
  return (performance.now() - startMs) / 1000;
}

/** A fixed sum, timed in the same run, so that times from different machines can be compared as ratios. */
export const yardstickSeconds = () =>
  secondsOf(() => {
    let sum = 0;
    for (let term = 1; term < 3e8; term++) sum += Math.sqrt(term);
    return sum;
  });

/** Ends a benchmark that was asked for something it cannot do. */
export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/**
 * A benchmark's arguments: `against`, the other build if one is named; `words`, which are not options; and the values
 * of its own `options`, which are declared as for `parseArgs`.
 */
export function readArguments(options = {}) {
  try {
    const { values, positionals } = parseArgs({
      options: { ...options, against: { type: 'string' } },
      allowPositionals: true,
    });
    const against = values.against === undefined ? undefined : buildOf(values.against);
    return { ...values, words: positionals, against };
  } catch ({ message }) {
    return refuse(message);
  }
}

/** Runs a build's command in a process of its own. CPU time is of all its processes, and memory of the largest. */
export function commandOn(build, ...args) {
  const usageFile = scratchPath('usage.jsonl');
  writeFileSync(usageFile, '');
  const reporter = new URL('report-usage.js', import.meta.url).href;
  const env = {
    ...process.env,
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=${reporter}`,
    BENCH_USAGE_FILE: usageFile,
  };
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [build.main, ...args], {
    env,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  const seconds = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`sunstack ${args.join(' ')} failed on ${build.name}:\n${stderr}`);
  const usages = readFileSync(usageFile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return {
    seconds,
    cpuSeconds: usages.reduce((sum, usage) => sum + usage.userCPUTime + usage.systemCPUTime, 0) / 1e6,
    peakMb: Math.round(Math.max(...usages.map(({ maxRSS }) => maxRSS)) / 1024),
    output: args.includes('--json') ? JSON.parse(stdout) : stdout,
  };
}

export const command = (...args) => commandOn(THIS_BUILD, ...args);

export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
};

const medianRun = (runs) => ({
  seconds: median(runs.map(({ seconds }) => seconds)),
  cpuSeconds: median(runs.map(({ cpuSeconds }) => cpuSeconds)),
  peakMb: Math.max(...runs.map(({ peakMb }) => peakMb)),
  output: runs[0].output,
});

/** Stands in a command's arguments for a path that nothing has used, so that no run sees another's output. */
export const FRESH_PATH = Symbol('fresh path');
let pathsUsed = 0;

/**
 * Runs a command on this build and then on `against`, if there is one, and gives `{ ours, theirs }`. Over several
 * `repeats` the builds take turns, so that a busy spell slows both; times are then medians, and memory the greatest.
 */
export function onBoth(against, args, { repeats = 1 } = {}) {
  const builds = against ? [THIS_BUILD, against] : [THIS_BUILD];
  const freshArgs = () => args.map((arg) => (arg === FRESH_PATH ? scratchPath(`out-${++pathsUsed}`) : arg));
  const rounds = Array.from({ length: repeats }, () =>
    builds.map((build) => commandOn(build, ...freshArgs())),
  );
  const [ours, theirs] = builds.map((_, index) => medianRun(rounds.map((round) => round[index])));
  return { ours, theirs };
}

export const rounded = (value, decimals = 1) => Number(value.toFixed(decimals));

export const costOf = ({ seconds, cpuSeconds, peakMb }, yardstick) => ({
  seconds: rounded(seconds, 2),
  yardsticks: rounded(seconds / yardstick),
  cpuSeconds: rounded(cpuSeconds, 2),
  peakMb,
});

/** Above 1, this build is the faster, or the lighter. */
export const ratiosOf = ({ ours, theirs }) => ({
  timesAsFast: rounded(theirs.seconds / ours.seconds, 2),
  timesLessCpu: rounded(theirs.cpuSeconds / ours.cpuSeconds, 2),
  timesLessMemory: rounded(theirs.peakMb / ours.peakMb, 2),
});

/** Prints what `onBoth` gave: each build's cost, with any figures that `figuresOf` takes from its output, and the ratios. */
export function show(name, { ours, theirs }, yardstick, figuresOf = () => ({})) {
  const line = (run) => JSON.stringify({ ...costOf(run, yardstick), ...figuresOf(run.output) });
  console.log(name, line(ours));
  if (theirs === undefined) return;
  console.log('  against', line(theirs));
  console.log('  ratios', JSON.stringify(ratiosOf({ ours, theirs })));
}

/** The jobs whose names hold one of `words`, or all of them if there is none. */
export function chosenJobs(jobs, words) {
  const names = Object.keys(jobs);
  const unknown = words.find((word) => !names.some((name) => name.includes(word)));
  if (unknown !== undefined) refuse(`No job's name holds "${unknown}". The jobs are: ${names.join('; ')}.`);
  return Object.entries(jobs).filter(
    ([name]) => words.length === 0 || words.some((word) => name.includes(word)),
  );
}

export function countFrom(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) refuse(`${flag} must be a whole number from 1, not ${text}`);
  return Number(text);
}
