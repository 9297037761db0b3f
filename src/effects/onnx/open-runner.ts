import { initialState } from '../../core/plant/state.js';
import { byChannel, type Series } from '../../core/series/series.js';
import type { Device } from '../device.js';
import type { Model } from './model-file.js';
import { openOnOneDevice, type Released } from './one-device.js';
import { policyRunner, type PolicyRunner } from './policy-runner.js';
import { loadOrt, type OrtLoader } from './session.js';

export type OpenRunner = PolicyRunner & Released;

const NO_PAST: Series = {
  startMs: 0,
  stepMinutes: 60,
  utcOffsetMinutes: new Int16Array(),
  ...byChannel(() => new Float64Array()),
};

export const openRunner = (model: Model, device: Device, load: OrtLoader = loadOrt): Promise<OpenRunner> =>
  openOnOneDevice(
    {
      parts: [model.forecaster, model.actor],
      runnerOf: ([forecaster, actor]) => policyRunner(model, forecaster, actor),
      tryOut: (runner) => runner.decideNext(NO_PAST, model.card, initialState(model.card.scenario)),
    },
    device,
    load,
  );
