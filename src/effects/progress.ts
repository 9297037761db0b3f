import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import { pause } from './pausing.js';

export interface ProgressUpdate {
  readonly stage: string;
  /** Of the whole job, from 0 to 1. */
  readonly fraction: number;
  /** Absent until enough work has been timed. */
  readonly secondsLeft?: number;
}

export class Progress extends Context.Tag('sunstack/Progress')<
  Progress,
  {
    readonly update: (update: ProgressUpdate) => void;
    /** Something that the user should know, though the work goes on. */
    readonly notice: (message: string) => void;
  }
>() {}

export interface ProgressMeter {
  readonly advance: (stage: string, cost: number) => Effect.Effect<void>;
  /** Counts work that an earlier run did, without letting it flatter the estimate. */
  readonly skip: (cost: number) => void;
}

const SECONDS_BEFORE_ESTIMATING = 2;

/** Tracks a job whose steps have costs in any one unit. */
export const meterOf = (totalCost: number): Effect.Effect<ProgressMeter, never, Progress> =>
  Effect.map(Progress, (progress) => {
    const startMs = performance.now();
    let done = 0;
    let skipped = 0;
    const advance = (stage: string, cost: number): void => {
      done += cost;
      const seconds = (performance.now() - startMs) / 1000;
      const left = Math.max(0, totalCost - done - skipped);
      const secondsLeft =
        seconds > SECONDS_BEFORE_ESTIMATING && done > 0 ? (seconds * left) / done : undefined;
      progress.update({ stage, fraction: 1 - left / totalCost, secondsLeft });
    };
    return {
      advance: (stage, cost) =>
        Effect.andThen(
          Effect.sync(() => advance(stage, cost)),
          pause,
        ),
      skip: (cost) => void (skipped += cost),
    };
  });
