import * as Effect from 'effect/Effect';
import { isRecord } from '../core/settings.js';
import { attempt, InputError, type SunstackError } from './errors.js';
import { readStoredJson, sha256, type Files } from './files.js';
import { runningBuild, storedBuild } from './package.js';
import { Progress } from './progress.js';

export const CHECKPOINT_FORMAT_VERSION = 1;

/** Everything that decides a run's result, by name. A checkpoint carries on only under the same job. */
export type Job = Readonly<Record<string, unknown>>;

const RULES = 'rule set';
const FLOATS = 'float32Base64';

const packFloats = (_: string, value: unknown): unknown =>
  value instanceof Float32Array ? { [FLOATS]: Buffer.from(value.slice().buffer).toString('base64') } : value;

const unpackFloats = (_: string, value: unknown): unknown =>
  isRecord(value) && typeof value[FLOATS] === 'string'
    ? new Float32Array(Uint8Array.from(Buffer.from(value[FLOATS], 'base64')).buffer)
    : value;

export function checkpointText(job: Job, state: unknown): string {
  const checksum = sha256(JSON.stringify(state, packFloats));
  return `${JSON.stringify({ formatVersion: CHECKPOINT_FORMAT_VERSION, build: runningBuild(), job, checksum, state }, packFloats)}\n`;
}

/** A setting that a later release has added is no disagreement. */
const agrees = (saved: unknown, wanted: unknown): boolean =>
  isRecord(saved) && isRecord(wanted)
    ? Object.keys(saved).every((key) => agrees(saved[key], wanted[key]))
    : JSON.stringify(saved) === JSON.stringify(wanted);

/** Version 0.1.0 hashed a rules module alone, which is the part of today's hash before the `+`. */
const omitsImports = ({ build, job: savedJob }: Readonly<Record<string, unknown>>, job: Job): boolean =>
  build === undefined && isRecord(savedJob) && String(job[RULES]).startsWith(`${String(savedJob[RULES])}+`);

function stateIn(path: string, saved: Readonly<Record<string, unknown>>, job: Job): unknown {
  const damaged = new InputError(`${path} is damaged. Use --force in place of --resume to start again.`);
  const { job: savedJob, state = null } = saved;
  if (!isRecord(savedJob) || saved.checksum !== sha256(JSON.stringify(state, packFloats))) throw damaged;
  const wanted = omitsImports(saved, job) ? { ...job, [RULES]: savedJob[RULES] } : job;
  const changed = Object.keys(savedJob).filter((key) => !agrees(savedJob[key], wanted[key]));
  if (changed.length > 0) {
    throw new InputError(
      `${path} was made with a different ${changed.join(' and ')}. Repeat the first command with --resume, ` +
        'or use --force in its place to start again.',
    );
  }
  return state;
}

/** Whether there is a checkpoint at `path`, made under these parts of a job. */
export const wasMadeWith = (path: string, parts: Job): Effect.Effect<boolean, never, Files> =>
  readStoredJson(path, CHECKPOINT_FORMAT_VERSION).pipe(
    Effect.map(({ job }) => isRecord(job) && Object.keys(parts).every((key) => agrees(job[key], parts[key]))),
    Effect.orElseSucceed(() => false),
  );

/** A checkpoint of another build carries on, with a notice of what that means for the result. */
export const readCheckpoint = (
  path: string,
  job: Job,
): Effect.Effect<unknown, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const saved = yield* readStoredJson(path, CHECKPOINT_FORMAT_VERSION, unpackFloats);
    const state = yield* attempt(() => stateIn(path, saved, job));
    if (saved.build !== runningBuild()) {
      notice(
        `${path} was written by Sunstack ${storedBuild(saved.build)}, and this is ${runningBuild()}. ` +
          "The policy may differ from a fresh run's. Its figures will all be worked out by this build.",
      );
    }
    if (omitsImports(saved, job)) {
      notice(
        `${path} does not record the files that the rules import. ` +
          'If they have changed, use --force in place of --resume to start again.',
      );
    }
    return state;
  });
