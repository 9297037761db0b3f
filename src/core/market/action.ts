import * as E from 'fp-ts/lib/Either.js';
import { refuse, type Checked } from '../validation/checked.js';
import { parseDecimal } from '../validation/decimal.js';

/** A policy's choice. Every part is a fraction from 0 to 1. */
export interface Action {
  readonly energy: number;
  readonly reserve: number;
  readonly regUp: number;
  readonly regDown: number;
  /** How much of a gap between PV and the energy bid the battery covers. */
  readonly imbalance: number;
  /** How much of the PV-backed down activation the battery takes; the rest is curtailed. */
  readonly absorb: number;
  /** How far the battery discharges in place of PV during a surplus. */
  readonly swap: number;
}

/** The order of an action's parts wherever it is a list of numbers. */
export const ACTION_PARTS = ['energy', 'reserve', 'regUp', 'regDown', 'imbalance', 'absorb', 'swap'] as const;
export const ACTION_SIZE = ACTION_PARTS.length;

/** The two parts that the paper lacks, at the values that give the paper's behaviour. */
export const OPTIONAL_ACTION_DEFAULTS = { absorb: 1, swap: 0 } as const;

export const actionAt = (values: ArrayLike<number>, offset: number): Action => ({
  energy: values[offset],
  reserve: values[offset + 1],
  regUp: values[offset + 2],
  regDown: values[offset + 3],
  imbalance: values[offset + 4],
  absorb: values[offset + 5],
  swap: values[offset + 6],
});

/** As `actionAt`, but it allocates nothing: each call overwrites the action that the last one gave. */
export function reusingActionAt(): typeof actionAt {
  const action = {
    energy: 0.5,
    reserve: 0.5,
    regUp: 0.5,
    regDown: 0.5,
    imbalance: 0.5,
    absorb: 0.5,
    swap: 0.5,
  };
  return (values, offset) => {
    action.energy = values[offset];
    action.reserve = values[offset + 1];
    action.regUp = values[offset + 2];
    action.regDown = values[offset + 3];
    action.imbalance = values[offset + 4];
    action.absorb = values[offset + 5];
    action.swap = values[offset + 6];
    return action;
  };
}

export const formatAction = (action: Action): string => ACTION_PARTS.map((part) => action[part]).join(',');

export function parseAction(text: string): Checked<Action> {
  const values = text.split(',').map(parseDecimal);
  if (
    values.length < 5 ||
    values.length > ACTION_SIZE ||
    !values.every((value) => value >= 0 && value <= 1)
  ) {
    return refuse(
      `"${text}" must be 5 to 7 numbers from 0 to 1: energy, reserve, up, down, imbalance, ` +
        'and optionally absorb and swap',
    );
  }
  const optional = Object.values(OPTIONAL_ACTION_DEFAULTS).slice(values.length - 5);
  return E.right(actionAt([...values, ...optional], 0));
}

/** Sell all energy and regulation down. It is a fair choice before anything is known of the prices. */
export const CUSTOMARY_ACTION: Action = actionAt([1, 0, 0, 1, 1, 1, 0], 0);
