import { parentPort, workerData } from 'node:worker_threads';
import type { ActorRequest } from '../../core/learning/ddpg/actors.js';
import { playEpisode } from '../../core/learning/ddpg/episode.js';
import { ruleSets } from '../../core/market/rules/rule-sets.js';
import type { ActorThreadSetup } from './actor-threads.js';
import type { ThreadData } from './thread.js';

const { actorData, rulesModule } = (workerData as ThreadData<ActorThreadSetup>).setup;
const rules =
  rulesModule === undefined
    ? ruleSets[actorData.scenario.rules]
    : await (await import('../user-rules/load.js')).importRules(rulesModule);

parentPort?.on('message', ({ actor, orders }: ActorRequest) => {
  const episodes = orders.map((order) => playEpisode(rules, actorData, actor, order));
  parentPort?.postMessage(
    episodes,
    episodes.map(({ transitions }) => transitions.buffer as ArrayBuffer),
  );
});
