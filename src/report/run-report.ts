import type { History } from '../core/learning/training/history.js';
import type { Analysis } from '../core/results/analysis.js';
import type { Result } from '../core/results/result.js';
import { note, section, table } from './elements.js';
import type { LedgerDigest } from './ledger-digest.js';
import { page, type Scripts } from './page.js';
import { answerSection, assumptionsSection } from './sections/answer.js';
import { dispatchSection } from './sections/dispatch.js';
import { moneySection, operationSection } from './sections/operation.js';
import { financeSection, mapSection, riskSection } from './sections/outlook.js';
import { trainingSection } from './sections/training.js';
import { describeDesign, describeHours } from './wording.js';

export interface RunView {
  readonly result: Result;
  readonly analysis: Analysis;
  /** One for each data file, or none. */
  readonly ledgers: readonly LedgerDigest[];
  readonly history?: History;
}

export function runReport({ result, analysis, ledgers, history }: RunView, scripts: Scripts): string {
  const { results, policy, backEnd, seed, versions } = result;
  const ranOn = Object.entries(backEnd).flatMap(([job, used]) =>
    used ? [`${job} on ${used.library} (${used.device})`] : [],
  );
  const body = [
    answerSection(result, analysis),
    assumptionsSection(result, analysis),
    riskSection(result, analysis),
    financeSection(result, analysis),
    moneySection(result, ledgers),
    mapSection(result, analysis),
    operationSection(result, analysis, ledgers),
    dispatchSection(
      ledgers.map(({ dispatch }, index) => ({ name: describeHours(results[index]), ...dispatch })),
    ),
    trainingSection(history),
    section(
      'Provenance',
      table(
        '',
        ['Data', 'From', 'To', 'Step', 'SHA-256'],
        results.map((each) => [
          describeHours(each),
          each.from.slice(0, 10),
          each.to.slice(0, 10),
          `${each.stepMinutes} min`,
          each.sha256.slice(0, 8),
        ]),
      ),
      note(
        `Policy: ${policy.learner ?? policy.kind}. Seed ${seed}. Sunstack ${versions.sunstack}${ranOn.map((text) => `; ${text}`).join('')}. result.json holds the whole scenario.`,
      ),
    ),
  ];
  return page(describeDesign(result.design), body, scripts);
}
