import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { lockFolder } from '../../../src/effects/files/folder-lock.js';
import { toPromise } from '../../../src/effects/to-promise.js';
import { scratch } from '../../support/files.js';

const { path, write } = scratch();

/** A fresh lock from another machine, made at `madeMs`. */
function rivalIn(folder: string, madeMs: number): string {
  mkdirSync(path(folder));
  return write(`${folder}/.sunstack-${madeMs}-elsewhere-1--abcd.lock`, '');
}

it('waits for a later contender to withdraw', async () => {
  const rival = rivalIn('withdrawn', Date.now() + 60_000);
  setTimeout(() => rmSync(rival), 100);
  const { release } = await toPromise(lockFolder(path('withdrawn')));
  expect(readdirSync(path('withdrawn'))).toEqual([expect.not.stringContaining('elsewhere')]);
  await toPromise(release);
});

it('gives way after two seconds to a later contender that stays', async () => {
  const rival = rivalIn('kept', Date.now() + 60_000);
  const startMs = performance.now();
  await expect(toPromise(lockFolder(path('kept')))).rejects.toThrow(`Its lock is ${rival}`);
  expect(performance.now() - startMs).toBeGreaterThan(1900);
  expect(readdirSync(path('kept'))).toHaveLength(1);
});
