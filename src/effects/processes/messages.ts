/**
 * Why a job's process did not finish. One that `Failed` said why, and would fail again. One that `Died` may do
 * better next time. One that was `Stopped` was asked to, which is no fault of the job's.
 */
export interface ProcessFault {
  readonly _tag: 'Failed' | 'Died' | 'Stopped';
  readonly reason: string;
}

export type ProcessEnding = { readonly _tag: 'Done' } | ProcessFault;

/** What a job's process tells its parent: how far along it is, and last how it ended. */
export type ProcessMessage = { readonly fraction: number } | ProcessEnding;

export const STOP_SIGNALS: readonly string[] = ['SIGINT', 'SIGTERM'];
