import * as Effect from 'effect/Effect';
import * as Schedule from 'effect/Schedule';

/** Calls `announce` before each wait of a retry schedule. Unlike `Schedule.tapOutput`, it is silent on giving up. */
export const beforeEachRetry =
  <Out>(announce: (output: Out) => void) =>
  <In>(schedule: Schedule.Schedule<Out, In>): Schedule.Schedule<Out, In> =>
    Schedule.onDecision(schedule, (output, decision) =>
      decision._tag === 'Continue' ? Effect.sync(() => announce(output)) : Effect.void,
    );
