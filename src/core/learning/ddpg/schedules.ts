import type { TrainingOverrides } from '../settings.js';

export const DDPG_SCHEDULES = ['default', 'paper'] as const;
export type DdpgSchedule = (typeof DDPG_SCHEDULES)[number];

export interface ScheduleInputs {
  readonly sizing: boolean;
  readonly hours: number;
  readonly stepHours: number;
  readonly exportLimitMw: number;
}

/** Data longer than two months is shared among monthly actors. */
const MONTHLY_FROM_HOURS = 62 * 24;

/** The paper's settings, and where it is silent those of its authors' code. They take hours. */
function paperSchedule({ sizing, hours, stepHours }: ScheduleInputs): TrainingOverrides[] {
  const week: TrainingOverrides = {
    forecaster: { lstmUnits: 64 },
    variation: { share: 0 },
    ddpg: {
      episodes: sizing ? 20_000 : 1000,
      episodesPerCycle: 1,
      updatesPerCycle: Math.min(1e5, Math.round(hours / stepHours)),
      batch: 32,
      replaySize: 5000,
      actorLearningRate: 1e-4,
      criticLearningRate: 1e-4,
      discount: 0.99,
      targetRate: 0.005,
      actorEvery: 4,
      targetNoise: 0.5,
      noise: 0.5,
      noiseDecay: 0.995,
      noiseFloor: 0.01,
      rewardUnitUsd: 10_000,
      centreRewards: false,
      keepBest: false,
      design: {
        deviation: 0.2,
        learningRate: 1e-5,
        episodesPerUpdate: 50,
        startEpisode: 500,
        costDecay: 0.995,
        fullCostEpisode: 3000,
      },
    },
  };
  const year: TrainingOverrides = {
    ddpg: {
      monthlyActors: true,
      hiddenUnits: 128,
      episodes: 50_000,
      updatesPerCycle: 100,
      replaySize: 500_000,
      actorLearningRate: 1e-7,
      criticLearningRate: 1e-7,
      design: { deviation: 0.4, learningRate: 5e-7 },
    },
  };
  return hours > MONTHLY_FROM_HOURS ? [week, year] : [week];
}

/** Batches episodes and updates to finish in minutes, and keeps sizes in proportion to the connection. */
function quickSchedule({ sizing, hours, stepHours, exportLimitMw }: ScheduleInputs): TrainingOverrides[] {
  const scale = exportLimitMw / 10;
  const scaled: TrainingOverrides = {
    ddpg: {
      rewardUnitUsd: 300 * scale * stepHours,
      design: {
        startPvMw: 15 * scale,
        startBatteryMw: 3.75 * scale,
        startBatteryMwh: 15 * scale,
        deviation: 0.6 * scale,
        learningRate: 6e-6 * scale,
      },
    },
  };
  const week: TrainingOverrides = sizing
    ? { ddpg: { episodes: 4800, episodesPerCycle: 24, updatesPerCycle: 40, noiseDecay: 0.999 } }
    : {};
  const year: TrainingOverrides = {
    ddpg: {
      monthlyActors: true,
      hiddenUnits: 128,
      episodes: 240,
      episodesPerCycle: 2,
      updatesPerCycle: 60,
      replaySize: 200_000,
      noiseDecay: 0.98,
      design: {
        episodesPerUpdate: 4,
        startEpisode: 24,
        costDecay: 0.8,
        fullCostEpisode: 48,
        learningRate: 1.2e-5 * scale,
      },
    },
  };
  return [scaled, hours > MONTHLY_FROM_HOURS ? year : week];
}

/** Layers of settings to lay over the defaults, in order. */
export const ddpgScheduleFor = (schedule: DdpgSchedule, inputs: ScheduleInputs): TrainingOverrides[] =>
  (schedule === 'paper' ? paperSchedule : quickSchedule)(inputs);
