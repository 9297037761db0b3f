import { parentPort, workerData } from 'node:worker_threads';
import { playEpisode } from '../core/ddpg/episode.js';
import { ruleSets } from '../core/rules/rule-sets.js';
import type { ActorBrief, ActorOrders } from './actors.js';
import type { ThreadData } from './thread.js';

const { territory, rulesModule } = (workerData as ThreadData<ActorBrief>).brief;
const rules =
  rulesModule === undefined
    ? ruleSets[territory.scenario.rules]
    : await (await import('./rules-module.js')).importRules(rulesModule);

parentPort?.on('message', ({ actor, orders }: ActorOrders) => {
  const episodes = orders.map((order) => playEpisode(rules, territory, actor, order));
  parentPort?.postMessage(
    episodes,
    episodes.map(({ transitions }) => transitions.buffer as ArrayBuffer),
  );
});
