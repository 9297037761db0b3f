// One writer to a folder. Each contender makes an empty file whose name says who it is, and then looks for others.
// No name is ever used twice, so clearing a dead process's file cannot clear a live one's by mistake.
//
// Lock libraries such as proper-lockfile go by age alone, which keeps a killed run's folder shut for a while.
import { createHash, randomUUID } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import * as Effect from 'effect/Effect';
import * as Schedule from 'effect/Schedule';
import { InputError, RunError, type SunstackError } from '../../core/validation/errors.js';
import { codeOf, onDisk, removeFile, unlessAbsent } from './system-calls.js';

const RENEWAL_MS = 3000;
/** A lock whose process cannot be looked up lapses this long after its last renewal. */
const LEASE_MS = 30_000;
/** How long the earlier of two contenders waits for the later to withdraw. */
const CONTEST_MS = 2000;
const POLL_MS = 20;
const CREATE_TRIES = 5;

const LOCK_NAME =
  /^\.sunstack-\d+-(?<machine>\w+)-(?<pid>\d+)(?:t(?<threadId>\d+))?-(?<startTicks>\d*)-\w+\.lock$/;

interface LockOwner {
  readonly machine: string;
  readonly pid: number;
  /** The system's id of the thread, which may die and leave its process alive. Absent where the system does not say. */
  readonly threadId?: string;
  /** Tells a process or a thread from a later one with the same id. Empty where the system does not say. */
  readonly startTicks: string;
}

interface RivalLock {
  readonly name: string;
  readonly owner: LockOwner;
}

export interface FolderLock {
  /** Fails if the lock has been taken away, after which the folder may be another run's. */
  readonly confirm: () => Promise<void>;
  readonly release: Effect.Effect<void>;
}

const orEmpty = (text: Promise<string>): Promise<string> => text.catch(() => '');

const procFolderOf = ({ pid, threadId }: Pick<LockOwner, 'pid' | 'threadId'>): string =>
  threadId === undefined ? `/proc/${pid}` : `/proc/${pid}/task/${threadId}`;

/** The state and the start time are fields 3 and 22 of Linux's /proc/PID/stat. Field 2 may hold any text. */
async function statusOf(procFolder: string): Promise<{ state: string; startTicks: string }> {
  const text = await orEmpty(fs.readFile(`${procFolder}/stat`, 'utf8'));
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0], startTicks: fields.at(19) ?? '' };
}

/** The call must block: any other would run on a thread of Node's pool, and give that one's id. */
function ownThreadId(): string | undefined {
  try {
    const [pid, , threadId] = readlinkSync('/proc/thread-self').split('/');
    return Number(pid) === process.pid ? threadId : undefined;
  } catch {
    return undefined;
  }
}

async function thisThread(): Promise<LockOwner> {
  // A process id means something only within one boot of one container.
  const boot = await orEmpty(fs.readFile('/proc/sys/kernel/random/boot_id', 'utf8'));
  const container = await orEmpty(fs.readlink('/proc/self/ns/pid'));
  const machine = createHash('sha256').update([hostname(), boot, container].join()).digest('hex').slice(0, 8);
  const ids = { pid: process.pid, threadId: ownThreadId() };
  return { machine, ...ids, startTicks: (await statusOf(procFolderOf(ids))).startTicks };
}

function ownerOf(name: string): LockOwner | undefined {
  const fields = LOCK_NAME.exec(name)?.groups;
  return (
    fields && {
      machine: fields.machine,
      pid: Number(fields.pid),
      threadId: fields.threadId,
      startTicks: fields.startTicks,
    }
  );
}

function hasProcess(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (cause) {
    return codeOf(cause) === 'EPERM';
  }
}

/** False where the process itself cannot be looked up. */
async function hasLostThread(owner: LockOwner): Promise<boolean> {
  const isAbsent = (path: string): Promise<boolean> =>
    fs.stat(path).then(
      () => false,
      (cause: unknown) => codeOf(cause) === 'ENOENT',
    );
  return (await isAbsent(procFolderOf(owner))) && !(await isAbsent(procFolderOf({ pid: owner.pid })));
}

async function isHeld(path: string, owner: LockOwner, self: LockOwner): Promise<boolean> {
  if (owner.machine === self.machine) {
    if (!hasProcess(owner.pid) || (await hasLostThread(owner))) return false;
    const { state, startTicks } = await statusOf(procFolderOf(owner));
    // A killed process lingers in state Z until its parent asks after it.
    if (startTicks !== '') return startTicks === owner.startTicks && state !== 'Z';
  }
  const stats = await unlessAbsent(fs.stat(path));
  return stats !== undefined && Date.now() - stats.mtimeMs < LEASE_MS;
}

/** The earliest live lock other than `ownName`. Dead ones are cleared on the way. */
async function firstRival(folder: string, ownName: string, self: LockOwner): Promise<RivalLock | undefined> {
  for (const name of (await fs.readdir(folder)).sort()) {
    const owner = ownerOf(name);
    if (owner === undefined || name === ownName) continue;
    if (await isHeld(join(folder, name), owner, self)) return { name, owner };
    await removeFile(join(folder, name));
  }
  return undefined;
}

/** Makes an empty file, and gives the outermost folder that had to be made for it. */
async function create(path: string): Promise<string | undefined> {
  const made = await fs.mkdir(dirname(path), { recursive: true });
  await fs.writeFile(path, '', { flag: 'wx' });
  return made;
}

async function removeWhileEmpty(folder: string, outermost: string): Promise<void> {
  await fs.rmdir(folder);
  if (folder.length > outermost.length) await removeWhileEmpty(dirname(folder), outermost);
}

function inUse(folder: string, { name, owner }: RivalLock, self: LockOwner): InputError {
  const who =
    owner.machine === self.machine
      ? `process ${owner.pid}`
      : `on another machine or container; if that has died, its lock lapses within ${LEASE_MS / 1000} s`;
  return new InputError(
    `${folder} is in use by another run (${who}). Wait for it, or choose another --out. Its lock is ${join(folder, name)}.`,
  );
}

/** Makes the folder if need be. Releasing the lock removes a folder that it made and that is still empty. */
export const lockFolder = (given: string): Effect.Effect<FolderLock, SunstackError> =>
  Effect.gen(function* () {
    const inFolder = <T>(call: () => Promise<T>): Effect.Effect<T, SunstackError> =>
      onDisk('write in', given, call);
    const [folder, self] = [resolve(given), yield* inFolder(thisThread)];
    const ids = self.threadId === undefined ? self.pid : `${self.pid}t${self.threadId}`;
    const fields = [Date.now(), self.machine, ids, self.startTicks, randomUUID().slice(0, 8)];
    const name = `.sunstack-${fields.join('-')}.lock`;
    const path = join(folder, name);
    // A run that failed may just have removed the empty folder that it made.
    const made = yield* Effect.retry(
      inFolder(() => create(path)),
      {
        times: CREATE_TRIES - 1,
        while: ({ cause }) => codeOf(cause) === 'ENOENT',
      },
    );
    const renew = (): void => void fs.utimes(path, new Date(), new Date()).catch(() => undefined);
    const renewal = setInterval(renew, RENEWAL_MS).unref();

    const release = Effect.promise(async () => {
      clearInterval(renewal);
      await Promise.allSettled([removeFile(path)]);
      if (made !== undefined) await Promise.allSettled([removeWhileEmpty(folder, made)]);
    });
    const confirm = async (): Promise<void> => {
      if ((await unlessAbsent(fs.stat(path))) === undefined)
        throw new RunError(`this run's lock on ${given} is gone, so another run may be using the folder`);
    };

    const whileRivalIsLater = Schedule.recurWhile(
      (rival: RivalLock | undefined) => rival !== undefined && rival.name > name,
    ).pipe(
      Schedule.zipLeft(Schedule.spaced(POLL_MS)),
      Schedule.zipLeft(Schedule.recurs(CONTEST_MS / POLL_MS)),
    );
    yield* inFolder(() => firstRival(folder, name, self)).pipe(
      Effect.repeat(whileRivalIsLater),
      Effect.flatMap((rival) => (rival === undefined ? Effect.void : Effect.fail(inUse(given, rival, self)))),
      Effect.onError(() => release),
    );
    return { confirm, release };
  });
