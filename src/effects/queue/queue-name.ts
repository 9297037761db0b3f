import { runningBuild, storedBuild } from '../package.js';

/** Each build has a queue of its own, so a worker never takes a job that it might answer differently. */
export const queueName = (): string => `sunstack-${runningBuild()}`;

/** BullMQ names a worker's connection after its queue, in base 64. */
export function workerBuildsIn(clientList: string): string[] {
  const builds = [...clientList.matchAll(/ name=bull:([\w+/=]+) /g)].flatMap(([, encoded]) => {
    const match = /^sunstack(?:-(.+))?$/.exec(Buffer.from(encoded, 'base64').toString());
    return match === null ? [] : [storedBuild(match[1])];
  });
  return [...new Set(builds)];
}
