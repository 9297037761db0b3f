import { parentPort, workerData } from 'node:worker_threads';
import { episodePlayer, type ActorRequest } from '../../core/learning/ddpg/episode.js';
import { openBareWorkspace } from '../kernels/fused-workspace.js';
import type { ActorThreadSetup } from './actor-threads.js';
import { rulesOnThread } from './thread-rules.js';
import type { ThreadData } from './thread.js';

const { actorData, rules } = (workerData as ThreadData<ActorThreadSetup>).setup;
const play = episodePlayer({ workspace: openBareWorkspace(), rules: await rulesOnThread(rules) }, actorData);

parentPort?.on('message', (request: ActorRequest) => {
  const episodes = play(request);
  parentPort?.postMessage(
    episodes,
    episodes.map(({ transitions }) => transitions.buffer as ArrayBuffer),
  );
});
