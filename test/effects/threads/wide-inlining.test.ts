import { cachedDataVersionTag } from 'node:v8';
import * as Effect from 'effect/Effect';
import { afterEach, expect, it, vi } from 'vitest';
import { withWideInlining } from '../../../src/effects/threads/wide-inlining.js';

// The tag is a hash of V8's flags, so it also shows whether the limits that are put back are this Node's own.
const usualTag = cachedDataVersionTag();
const areFlagsChanged = Effect.sync(() => cachedDataVersionTag() !== usualTag);
const { execArgv } = process;

afterEach(() => {
  vi.unstubAllEnvs();
  process.execArgv = execArgv;
});

it('changes the flags for the work alone', () => {
  expect(Effect.runSync(Effect.all([withWideInlining(areFlagsChanged), areFlagsChanged]))).toEqual([
    true,
    false,
  ]);
});

it('keeps them changed until the last of overlapping works ends', () => {
  const overlapping = withWideInlining(Effect.zipRight(withWideInlining(Effect.void), areFlagsChanged));
  expect(Effect.runSync(Effect.all([overlapping, areFlagsChanged]))).toEqual([true, false]);
});

it.each([
  ['fails', Effect.fail('no')],
  ['is interrupted', Effect.interrupt],
])('puts them back when the work %s', async (_, work) => {
  await Effect.runPromiseExit(withWideInlining(work));
  expect(Effect.runSync(areFlagsChanged)).toBe(false);
});

it('leaves them alone under SUNSTACK_V8_FLAGS=keep', () => {
  vi.stubEnv('SUNSTACK_V8_FLAGS', 'keep');
  expect(Effect.runSync(withWideInlining(areFlagsChanged))).toBe(false);
});

it.each([
  '--max-inlined-bytecode-size=600',
  '--max_inlined_bytecode_size_cumulative=600',
  '--freeze-flags-after-init',
])('leaves them alone when Node was started with %s', (flag) => {
  process.execArgv = [flag];
  expect(Effect.runSync(withWideInlining(areFlagsChanged))).toBe(false);
});
