import { parentPort, workerData } from 'node:worker_threads';
import { ruleSets } from '../../core/rules/rule-sets.js';
import { gatedLoader } from '../gated-loader.js';
import { openSession } from '../onnx/session.js';
import type { ThreadData } from '../thread.js';
import type { CrewBrief, TileOrder } from './crew.js';
import { playTile } from './tile.js';

const { brief, gate } = workerData as ThreadData<CrewBrief>;
const { rules: given, actor } = brief;
const rules =
  typeof given === 'string' ? ruleSets[given] : await (await import('../rules-module.js')).importRules(given);
const session = actor && (await openSession(actor, 'cpu', gatedLoader(gate)));

// An empty order only wakes the thread. A failure is left unhandled, which ends the thread and reaches its parent.
parentPort?.on('message', (order: TileOrder | null) => {
  void (order ? playTile(rules, order.course, order.tile, session) : Promise.resolve([])).then((earned) =>
    parentPort?.postMessage(earned),
  );
});
