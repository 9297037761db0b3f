// Builds another commit beside the checkout, so that a benchmark can time both in one run.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const BUILDS_FOLDER = '.baselines';
const DRAFT_NAME = /^draft-(\d+)-/;

/** A built copy of Sunstack: what to call it, its folder, and the script behind its command. */
function buildIn(root, name) {
  const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return { name, root, main: join(root, bin.sunstack) };
}

export const THIS_BUILD = buildIn(CHECKOUT, 'this checkout');

export function run(cwd, program, ...args) {
  // On Windows npm is a script, which only a shell can start.
  const shell = program === 'npm' && process.platform === 'win32';
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd, shell, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? `\n${stdout}${stderr}`}`);
  return stdout.trim();
}

function hashOf(commit, checkout) {
  try {
    return run(checkout, 'git', 'rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`);
  } catch (cause) {
    throw new Error(`${commit} is neither a commit of this repository nor a folder with a build`, { cause });
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch ({ code }) {
    return code === 'EPERM';
  }
}

/** A build that was interrupted leaves its draft behind, which is hundreds of megabytes. */
function removeAbandonedDrafts(builds) {
  for (const name of readdirSync(builds)) {
    const pid = DRAFT_NAME.exec(name)?.[1];
    if (pid !== undefined && !isRunning(Number(pid)))
      rmSync(join(builds, name), { recursive: true, force: true });
  }
}

/** The folder takes the commit's name only once it is whole, so one that has the name can be trusted. */
function buildCommit(hash, checkout, builds) {
  const draft = mkdtempSync(join(builds, `draft-${process.pid}-`));
  try {
    run(checkout, 'git', 'archive', '--output', join(draft, 'source.tar'), hash);
    run(draft, 'tar', '-xf', 'source.tar');
    rmSync(join(draft, 'source.tar'));
    run(draft, 'npm', 'ci', '--no-audit', '--no-fund');
    if (!existsSync(buildIn(draft).main)) run(draft, 'npm', 'run', 'build');
    // Another benchmark may have built the same commit meanwhile.
    if (!existsSync(join(builds, hash))) renameSync(draft, join(builds, hash));
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** The build that `--against` names: a commit, which is built once and kept, or a folder that is built already. */
export function buildOf(commitOrFolder, checkout = CHECKOUT) {
  if (existsSync(join(commitOrFolder, 'package.json'))) {
    const build = buildIn(resolve(commitOrFolder), commitOrFolder);
    if (!existsSync(build.main)) throw new Error(`${commitOrFolder} is not built: run npm ci there`);
    return build;
  }
  const hash = hashOf(commitOrFolder, checkout);
  const [builds, name] = [join(checkout, BUILDS_FOLDER), hash.slice(0, 7)];
  mkdirSync(builds, { recursive: true });
  removeAbandonedDrafts(builds);
  if (!existsSync(join(builds, hash))) {
    console.error(`Building ${name} in ${BUILDS_FOLDER}, where later runs will find it.`);
    buildCommit(hash, checkout, builds);
  }
  return buildIn(join(builds, hash), name);
}
