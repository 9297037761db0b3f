import { describeBreach, LAW_NAMES } from '../core/market/laws.js';
import { formatDesign } from '../core/plant/design.js';
import { whole } from '../core/results/figures.js';
import type {
  Audit,
  Counterexample,
  TimingVerification,
  Verification,
} from '../core/results/verification.js';
import { presets } from '../core/scenario/presets.js';
import { defaultScenario, type Scenario } from '../core/scenario/scenario.js';
import { isRecord } from '../core/validation/records.js';

const LAW_WIDTH = 18;
const ROWS_SHOWN_PER_LAW = 5;

const figure = (value: number): string => String(Number(Number(value).toFixed(6)) + 0);

const figures = (named: Readonly<Record<string, number>>): string =>
  Object.entries(named)
    .map(([name, value]) => `${name} ${figure(value)}`)
    .join(', ');

/** The settings that are not the base's, as they would be given to --set. */
function changesFrom(base: unknown, changed: unknown, path: string): string[] {
  if (!isRecord(base) || !isRecord(changed))
    return base === changed ? [] : [`${path.slice(1)}=${String(changed)}`];
  return Object.keys(base).flatMap((key) => changesFrom(base[key], changed[key], `${path}.${key}`));
}

/** The lines that a case of the two-settlement market adds. */
const describeTrading = ({
  timestamp,
  commitment,
  offer,
  outcome,
}: Counterexample): Record<string, string> => ({
  ...(timestamp !== undefined && { interval: `${timestamp}, in a generated run of days` }),
  ...(commitment && { committed: figures({ ...commitment }) }),
  ...(offer && {
    offer: offer.map(({ usdPerMwh, mw }) => `${figure(usdPerMwh)}:${figure(mw)}`).join(' '),
    'real time': figures({ price: outcome.energyRt ?? NaN }),
  }),
});

function describeCase(counterexample: Counterexample, base: Scenario): string[] {
  const { plant, decision, outcome, bids, dispatch, socEnd, money, breaches } = counterexample;
  const changes = changesFrom({ ...base, coupling: plant.scenario.coupling }, plant.scenario, '');
  const { energyMw, reserveMw, regUpMw, regDownMw } = bids;
  const lines = {
    plant: [formatDesign(plant.design), `${Math.round(plant.stepHours * 60)}-minute step`, ...changes].join(
      ', ',
    ),
    state: figures({ soc: decision.soc, 'PV forecast': decision.pvForecast, 'actual PV': outcome.pv }),
    action: figures({ ...decision.action }),
    prices: figures({ ...outcome.prices }),
    'hours called': figures({ ...outcome.activationHours }),
    ...describeTrading(counterexample),
    bids: figures({ energyMw, reserveMw, regUpMw, regDownMw }),
    dispatch: figures({
      ...Object.fromEntries(
        Object.entries({ ...dispatch }).filter(([name, value]) => name === 'poiMw' || value !== 0),
      ),
      socEnd,
    }),
    money: figures({ ...money }),
  };
  return [
    ...breaches.map((breach) => `It ${describeBreach(breach)}.`),
    ...Object.entries(lines).map(([label, text]) => `${label.padEnd(13)} ${text}`),
  ];
}

export function describeVerification({ rules, cases, seed, laws, scenario, holds }: Verification): string {
  const couplings = [...new Set(laws.map(({ coupling }) => coupling))];
  const isTraded = laws.length > couplings.length * LAW_NAMES.length;
  const base = scenario ?? (isTraded ? presets['two-settlement'] : defaultScenario);
  const sections = couplings.map((coupling) => [
    `The ${rules} rules on ${whole(cases)} ${coupling} cases:`,
    ...laws
      .filter((verdict) => verdict.coupling === coupling)
      .flatMap(({ law, counterexample }) =>
        counterexample === undefined
          ? [`  ${law.padEnd(LAW_WIDTH)}holds`]
          : [
              `  ${law.padEnd(LAW_WIDTH)}BROKEN (replay with --seed ${seed} --coupling ${coupling})`,
              ...describeCase(counterexample, base).map((line) => `      ${line}`),
            ],
      ),
  ]);
  const broken = [...new Set(laws.filter((verdict) => !verdict.holds).map(({ law }) => law))];
  return [
    ...sections.map((lines) => lines.join('\n')),
    holds ? `All ${isTraded ? 'twelve' : 'nine'} laws hold (seed ${seed}).` : `Broken: ${broken.join(', ')}.`,
  ].join('\n\n');
}

export const describeTiming = ({ cases, seed, breach }: TimingVerification): string =>
  breach === undefined
    ? `The timing law holds on ${whole(cases)} generated ${cases === 1 ? 'run' : 'runs'} of days (seed ${seed}).`
    : `The timing law is BROKEN (replay with --seed ${seed}). It ${describeBreach(breach)}.`;

export const describeAudit = ({ ledger, rows, design, scenario, laws }: Audit): string =>
  [
    `${ledger}: ${whole(rows)} rows of a ${scenario.coupling} plant of ${formatDesign(design)}`,
    ...laws.flatMap(({ law, holds, rowsBroken, breaches, unproven }) => [
      `  ${law.padEnd(LAW_WIDTH)}${holds ? (unproven === undefined ? 'holds' : `not proven. ${unproven}`) : `BROKEN in ${whole(rowsBroken)} ${rowsBroken === 1 ? 'row' : 'rows'}`}`,
      ...breaches
        .slice(0, ROWS_SHOWN_PER_LAW)
        .map(
          (breach) =>
            `      row ${breach.row} (line ${breach.line}, ${breach.timestamp}): the ${law} law ${describeBreach(breach)}`,
        ),
    ]),
  ].join('\n');
