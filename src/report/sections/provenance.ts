import type { Result } from '../../core/results/result.js';
import { isTwoSettlement } from '../../core/scenario/scenario.js';
import { note, section, table } from '../html/elements.js';
import type { Html } from '../html/markup.js';
import { describeHours } from '../wording/data-files.js';

export function provenanceSection({ results, policy, backEnd, seed, versions, scenario }: Result): Html {
  const ranOn = Object.entries(backEnd).flatMap(([job, used]) =>
    used ? [`${job} on ${used.library} (${used.device})`] : [],
  );
  return section(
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
      `${isTwoSettlement(scenario) ? 'Market: two-settlement. ' : ''}Policy: ${policy.learner ?? policy.kind}. Seed ${seed}. Sunstack ${versions.sunstack}${ranOn.map((text) => `; ${text}`).join('')}. result.json holds the whole scenario.`,
    ),
  );
}
