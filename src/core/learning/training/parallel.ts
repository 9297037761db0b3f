// Work that threads can share. It is cut into the same parts on any machine, and their answers are combined in order,
// so a seed gives one model however many threads there are.
import type { RuleSet } from '../../market/rule-set.js';
import { range } from '../../math/lists.js';
import { byChannel, type Series } from '../../series/series.js';
import type { KeptTable, Kernels, Workspace } from './tensors.js';

/** What each thread has of its own. */
export interface ThreadTools {
  readonly workspace: Workspace;
  readonly rules: RuleSet;
}

/** Some of a request's cases: windows, rows or segments. */
export interface WorkPart {
  readonly start: number;
  readonly count: number;
}

/**
 * A thread opens it once, takes in each request once, and answers some of its parts. Setups, requests and answers
 * are plain data. An answer must depend on nothing but those, for a part may be done on any thread, or twice.
 */
export interface ParallelWork<Setup, Request, Answer> {
  /** Threads find it by this, in `parallel-work.ts`. */
  readonly name: string;
  readonly open: (tools: ThreadTools, setup: Setup) => (request: Request) => (part: WorkPart) => Answer;
}

/** An answer for each part, in order. */
export type AskParts<Request, Answer> = (request: Request, parts: readonly WorkPart[]) => Answer[];

/** All that a learner computes with. What it opens lasts until training ends. */
export interface Compute extends ThreadTools {
  /** Cuts `count` cases into parts that hold a multiple of `unit`, but for the last. */
  readonly cut: (count: number, unit: number) => WorkPart[];
  readonly open: <Setup, Request, Answer>(
    work: ParallelWork<Setup, Request, Answer>,
    setup: Setup,
  ) => AskParts<Request, Answer>;
}

/** Each part of a gradient is as large as the network, so there are never more than this. */
const MOST_PARTS = 24;

export function cutIntoParts(
  { areFused }: Pick<Kernels, 'areFused'>,
  count: number,
  unit: number,
): WorkPart[] {
  const size = areFused ? unit * Math.ceil(count / (unit * MOST_PARTS)) : count;
  return range(Math.ceil(count / size)).map((part) => ({
    start: part * size,
    count: Math.min(size, count - part * size),
  }));
}

export const computeOnOneThread = (kernels: Kernels, tools: ThreadTools): Compute => ({
  ...tools,
  cut: (count, unit) => cutIntoParts(kernels, count, unit),
  open: (work, setup) => {
    const take = work.open(tools, setup);
    return (request, parts) => {
      const answer = take(request);
      return parts.map((part) => answer(part));
    };
  },
});

/** Kernels are made for exact sizes. This makes each size's once, when it is first met. */
export function onceForEachSize<Sizes extends number[], T>(
  make: (...sizes: Sizes) => T,
): (...sizes: Sizes) => T {
  const made = new Map<string, T>();
  return (...sizes) => {
    const key = sizes.join();
    if (!made.has(key)) made.set(key, make(...sizes));
    return made.get(key) as T;
  };
}

export function sumInto(table: KeptTable, [first, ...rest]: readonly Float32Array[]): void {
  const sums = table.write();
  sums.set(first);
  for (const part of rest) for (let at = 0; at < sums.length; at++) sums[at] += part[at];
}

/** Memory that reaches other threads without being copied. */
export const sharedFloats = (length: number): Float32Array =>
  new Float32Array(new SharedArrayBuffer(length * Float32Array.BYTES_PER_ELEMENT));

function sharedCopy(values: Float64Array): Float64Array {
  const copy = new Float64Array(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return copy;
}

export const sharedSeries = (series: Series): Series => ({
  ...series,
  ...byChannel((channel) => sharedCopy(series[channel])),
  ...(series.energyRt && { energyRt: sharedCopy(series.energyRt) }),
});
