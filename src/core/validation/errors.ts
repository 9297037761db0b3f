/** The caller gave a file or a setting that cannot be used. The message names it. */
export class InputError extends Error {
  readonly _tag = 'InputError';
  override readonly name = 'InputError';
}

/** The input was sound, but the work could not be done. */
export class RunError extends Error {
  readonly _tag = 'RunError';
  override readonly name = 'RunError';
}

export const messageOf = (cause: unknown): string => (cause instanceof Error ? cause.message : String(cause));

export type SunstackError = InputError | RunError;
