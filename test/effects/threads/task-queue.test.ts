import * as Deferred from 'effect/Deferred';
import * as Effect from 'effect/Effect';
import { expect, it } from 'vitest';
import { runFailure } from '../../../src/effects/failures.js';
import { openTaskQueue } from '../../../src/effects/threads/task-queue.js';

const inScope = (steps) => Effect.runPromise(Effect.scoped(Effect.gen(steps)));

const noting = (done: string[]) => (task: string) => Effect.sync(() => (done.push(task), task.toUpperCase()));

it('with no workers, does tasks by priority and only as far as the one awaited', () =>
  inScope(function* () {
    const done = [];
    const queue = yield* openTaskQueue(noting(done), []);
    const [low, first, high, second] = [
      yield* queue('low', 1),
      yield* queue('first', 2),
      yield* queue('high', Infinity),
      yield* queue('second', 2),
    ];
    expect(done).toEqual([]);
    expect(yield* first).toBe('FIRST');
    expect(done).toEqual(['high', 'first']);
    expect(yield* Effect.all([low, high, second, first])).toEqual(['LOW', 'HIGH', 'SECOND', 'FIRST']);
    expect(done).toEqual(['high', 'first', 'second', 'low']);
  }));

it('takes other tasks while a worker has the one awaited, and uses that worker again', () =>
  inScope(function* () {
    const [doneHere, doneThere] = [[], []];
    const freed = yield* Deferred.make();
    const here = (task) => Effect.tap(noting(doneHere)(task), () => task === 'c' && free);
    const free = Deferred.succeed(freed, undefined);
    const worker = (task) => Effect.zipRight(Deferred.await(freed), noting(doneThere)(task));
    const queue = yield* openTaskQueue(here, [worker]);
    const [a] = yield* Effect.forEach(['a', 'b', 'c'], (task) => queue(task, 0));
    expect(yield* a).toBe('A');
    yield* Effect.yieldNow();
    expect(yield* yield* queue('d', 0)).toBe('D');
    expect({ doneHere, doneThere }).toEqual({ doneHere: ['b', 'c'], doneThere: ['a', 'd'] });
  }));

it.each([0, 1])('with %i workers, gives a failure only to whoever awaits that task', (workers) =>
  inScope(function* () {
    const doer = (task) => (task === 'bad' ? runFailure('it broke') : Effect.succeed(task));
    const queue = yield* openTaskQueue(doer, new Array(workers).fill(doer));
    const [bad, good] = [yield* queue('bad', 1), yield* queue('good', 0)];
    expect(yield* good).toBe('good');
    expect((yield* Effect.flip(bad)).message).toBe('it broke');
  }),
);

it("interrupts a worker's task when the scope ends, and begins no other", async () => {
  const events = [];
  const worker = (task) =>
    Effect.zipRight(noting(events)(task), Effect.never).pipe(
      Effect.onInterrupt(() => noting(events)('interrupted')),
    );
  await inScope(function* () {
    const queue = yield* openTaskQueue(worker, [worker]);
    yield* Effect.forEach(['begun', 'waiting'], (task) => queue(task, 0));
    while (events.length === 0) yield* Effect.yieldNow();
  });
  expect(events).toEqual(['begun', 'interrupted']);
});
