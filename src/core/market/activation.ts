import { seededRandom, type Random } from '../math/random.js';
import type { Scenario } from '../scenario/scenario.js';
import type { ActivationHours } from './interval.js';

const HOURS_PER_WEEK = 168;

/** No call outlasts its interval, or the duration that the plant promised. */
export const longestActivationHours = ({ market }: Scenario, stepHours: number): ActivationHours => ({
  reserve: Math.min(market.reserveDurationHours, stepHours),
  regUp: Math.min(market.regUpDurationHours, stepHours),
  regDown: Math.min(market.regDownDurationHours, stepHours),
});

const contingencyChance = ({ activation }: Scenario, stepHours: number): number =>
  (activation.contingenciesPerWeek / HOURS_PER_WEEK) * stepHours;

export const meanActivationHours = (scenario: Scenario, stepHours: number): ActivationHours => ({
  reserve: contingencyChance(scenario, stepHours) * longestActivationHours(scenario, stepHours).reserve,
  regUp: scenario.activation.regUpHoursPerHour * stepHours,
  regDown: scenario.activation.regDownHoursPerHour * stepHours,
});

/** A contingency comes whole or not at all. Regulation is uniform about its mean, as widely as is allowed. */
export function sampleActivationHours(
  scenario: Scenario,
  stepHours: number,
  random: Random,
): ActivationHours {
  const mean = meanActivationHours(scenario, stepHours);
  const longest = longestActivationHours(scenario, stepHours);
  const around = (service: 'regUp' | 'regDown'): number =>
    mean[service] + Math.min(mean[service], longest[service] - mean[service]) * random.between(-1, 1);
  return {
    reserve: random.uniform() < contingencyChance(scenario, stepHours) ? longest.reserve : 0,
    regUp: around('regUp'),
    regDown: around('regDown'),
  };
}

/** How long each service is called in a row of a series. */
export type Activations = (row: number) => ActivationHours;

/** The means, or with a seed a fresh draw at each call. */
export function activationsOf(scenario: Scenario, stepHours: number, seed?: number): Activations {
  if (seed === undefined) {
    const mean = meanActivationHours(scenario, stepHours);
    return () => mean;
  }
  const random = seededRandom(seed, 'activations');
  return () => sampleActivationHours(scenario, stepHours, random);
}
