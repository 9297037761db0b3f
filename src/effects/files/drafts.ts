// A file is written as a draft beside its place, and then moved in whole.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/validation/errors.js';
import { codeOf, removeFile, rename, writeStep } from './system-calls.js';

export interface OutputFile {
  readonly path: string;
  /** Text may come in pieces, so that a long file is never whole in memory. */
  readonly content: string | Uint8Array | Iterable<string>;
}

export const alreadyExists = (path: string): InputError =>
  new InputError(`${path} already exists. Choose another place, or add --force to replace it.`);

const draftPathFor = (path: string): string =>
  join(dirname(path), `.${basename(path)}.${randomUUID().slice(0, 8)}.tmp`);

/** The name that a draft was to take, or nothing if `name` is not a draft's. */
export const nameDraftedBy = (name: string): string | undefined =>
  /^\.(.+)\.[0-9a-f]{8}\.tmp$/.exec(name)?.[1];

/** A rename replaces whatever has just arrived at its target. A hard link fails instead. */
async function moveToFreeName(draft: string, path: string): Promise<void> {
  try {
    return await fs.link(draft, path);
  } catch (cause) {
    if (codeOf(cause) === 'EEXIST') throw alreadyExists(path);
  }
  // On a disk without hard links, an empty file takes the name first.
  await fs.writeFile(path, '', { flag: 'wx' }).catch((cause: unknown) => {
    throw codeOf(cause) === 'EEXIST' ? alreadyExists(path) : cause;
  });
  await rename(draft, path).catch(async (cause: unknown) => {
    await removeFile(path);
    throw cause;
  });
}

export async function writeThroughDrafts(outputs: readonly OutputFile[], replace: boolean): Promise<void> {
  const drafts = outputs.map(({ path }) => draftPathFor(path));
  const created: string[] = [];
  try {
    for (const [index, { path, content }] of outputs.entries()) {
      await writeStep(path, async () => {
        await fs.mkdir(dirname(path), { recursive: true });
        await fs.writeFile(drafts[index], content, { flush: true });
      });
    }
    for (const [index, { path }] of outputs.entries()) {
      await writeStep(path, () => (replace ? rename : moveToFreeName)(drafts[index], path));
      if (!replace) created.push(path);
    }
  } catch (cause) {
    await Promise.allSettled(created.map(removeFile));
    throw cause;
  } finally {
    await Promise.allSettled(drafts.map((draft) => fs.rm(draft, { force: true })));
  }
}
