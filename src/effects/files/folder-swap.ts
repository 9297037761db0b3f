// Replaces several files of a folder in one step, and leaves the folder and its other files where they are.
//
// One rename changes one name. So each name first becomes a symbolic link to `.sunstack-swap/current/NAME`, while
// `current` leads to the old files. One rename then points `current` at the new files, and last the links give way
// to the files themselves. Wherever the process dies, any program reads the old set or the new one.
//
// Where there are no symbolic links, the one step is the writing of a plan. From then on `pathToRead` finds the new
// files wherever they are. Other programs may find files missing, but never old ones beside new.
import * as fs from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { checkFormatVersion } from '../../core/validation/format-version.js';
import { writeThroughDrafts, type OutputFile } from './drafts.js';
import { removeFile, removeTree, rename, unlessAbsent, writeStep } from './system-calls.js';

const SWAP = '.sunstack-swap';
const CURRENT = join(SWAP, 'current');
const OLD = join(SWAP, 'old');
const NEW = join(SWAP, 'new');
const PLAN = join(SWAP, 'plan.json');
const PLAN_FORMAT_VERSION = 1;

interface SwapPlan {
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

const exists = async (path: string): Promise<boolean> => (await unlessAbsent(fs.stat(path))) !== undefined;

async function planIn(folder: string): Promise<SwapPlan | undefined> {
  const path = join(folder, PLAN);
  const text = await unlessAbsent(fs.readFile(path, 'utf8'));
  if (text === undefined) return undefined;
  const { formatVersion, written, removed } = JSON.parse(text) as SwapPlan & { formatVersion: unknown };
  checkFormatVersion(path, formatVersion, PLAN_FORMAT_VERSION);
  return { written: written.map((name) => basename(name)), removed: removed.map((name) => basename(name)) };
}

/** Where a file really is, given that its folder may be part-way through a plan. */
export async function pathToRead(path: string): Promise<string> {
  const [folder, name] = [dirname(path), basename(path)];
  const plan = await planIn(folder);
  if (plan === undefined) return path;
  const staged = join(folder, NEW, name);
  return plan.removed.includes(name) || (await exists(staged)) ? staged : path;
}

async function carryOut(folder: string, { written, removed }: SwapPlan): Promise<void> {
  const waiting = (await unlessAbsent(fs.readdir(join(folder, NEW)))) ?? [];
  // Every old file goes before the first new one comes.
  if (waiting.length === written.length)
    for (const name of [...written.slice(-1), ...removed, ...written]) await removeFile(join(folder, name));
  for (const name of written)
    if (await exists(join(folder, NEW, name))) await rename(join(folder, NEW, name), join(folder, name));
}

async function replaceLinksWithFiles(folder: string): Promise<void> {
  for (const entry of await fs.readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (!entry.isSymbolicLink() || dirname(await fs.readlink(path)) !== CURRENT) continue;
    const file = join(folder, CURRENT, entry.name);
    await ((await exists(file)) ? rename(file, path) : removeFile(path));
  }
}

/** Ends any swap in the folder: forwards if it took its one step, and otherwise backwards. Needs the folder's lock. */
export async function settleSwap(folder: string): Promise<void> {
  if (!(await exists(join(folder, SWAP)))) return;
  const plan = await planIn(folder);
  await (plan === undefined ? replaceLinksWithFiles(folder) : carryOut(folder, plan));
  await removeTree(join(folder, SWAP));
}

/** Whether `current` could be made. Windows cannot rename one link to a folder over another. */
const startLinking = async (folder: string): Promise<boolean> =>
  process.platform !== 'win32' &&
  fs.symlink(basename(OLD), join(folder, CURRENT)).then(
    () => true,
    () => false,
  );

async function switchByLinks(folder: string, names: readonly string[]): Promise<void> {
  const placeLink = async (name: string, target: string): Promise<void> => {
    const draft = join(folder, SWAP, 'link');
    await fs.symlink(target, draft);
    await rename(draft, join(folder, name));
  };
  await fs.mkdir(join(folder, OLD));
  for (const name of names) {
    const [file, kept] = [await unlessAbsent(fs.realpath(join(folder, name))), join(folder, OLD, name)];
    // Where letter case is ignored, two of the names may be one file.
    if (file !== undefined && !(await exists(kept)))
      await fs.link(file, kept).catch(() => fs.copyFile(file, kept));
  }
  for (const name of names) await writeStep(join(folder, name), () => placeLink(name, join(CURRENT, name)));
  await placeLink(CURRENT, basename(NEW));
}

/** The last output marks the set as whole, as the first of `removed` may mark the old one. Needs the folder's lock. */
export async function swapFiles(
  folder: string,
  outputs: readonly OutputFile[],
  removed: readonly string[],
): Promise<void> {
  const written = outputs.map(({ path }) => basename(path));
  try {
    await fs.mkdir(join(folder, NEW), { recursive: true });
    for (const [index, { path, content }] of outputs.entries()) {
      const staged = join(folder, NEW, written[index]);
      await writeStep(path, () => fs.writeFile(staged, content, { flush: true }));
    }
    if (await startLinking(folder)) await switchByLinks(folder, [...removed, ...written]);
    else {
      const content = JSON.stringify({ formatVersion: PLAN_FORMAT_VERSION, written, removed });
      await writeThroughDrafts([{ path: join(folder, PLAN), content }], true);
    }
  } catch (cause) {
    await Promise.allSettled([settleSwap(folder)]);
    throw cause;
  }
  await settleSwap(folder);
}
