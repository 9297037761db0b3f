import { COMMITMENTS_SIZE } from '../../core/learning/trading/networks.js';
import type { Device } from '../device.js';
import type { TradingModelFile } from './model-file.js';
import { openOnOneDevice, type Released } from './one-device.js';
import { loadOrt, type OrtLoader } from './session.js';
import { bindNetworks, type TradingRunner } from './trading-runner.js';

export const openTradingRunner = (
  { card, planner, operator }: TradingModelFile,
  device: Device,
  load: OrtLoader = loadOrt,
): Promise<TradingRunner & Released> =>
  openOnOneDevice(
    {
      parts: [planner, operator],
      runnerOf: (sessions) => ({
        card,
        backEnd: sessions[1].backEnd,
        planner: sessions[0],
        operator: sessions[1],
      }),
      tryOut: async (runner) => {
        const { plan, operate } = bindNetworks(runner, card.scenario, [card.design], 1);
        await plan([0]);
        await operate([0], new Float32Array(COMMITMENTS_SIZE));
      },
    },
    device,
    load,
  );
