import type { SeedGroup } from '../core/results/group.js';
import type { Study } from '../core/results/study.js';
import type { DispatchSource } from './html/chart-spec.js';
import { warning } from './html/elements.js';
import { markup } from './html/markup.js';
import { page, type PageScripts } from './html/page.js';
import { dataWarnings, profitTable, sharedSections, type LabelledGroup } from './sections/groups.js';
import { seedCount } from './wording/seeds.js';

/** The complete groups, each named by what tells it from the others. */
export function studyEntries({ groups }: Study): LabelledGroup[] {
  const facets = groups.map(({ scenario, learner, data, fixedDesign }) => [
    scenario,
    learner,
    data,
    fixedDesign ? Object.values(fixedDesign).join('/') : 'sized',
  ]);
  const nameOf = (own: readonly string[]): string =>
    own.filter((facet, at) => facets.some((other) => other[at] !== facet)).join(', ') || own[0];
  return groups.flatMap((group, index) =>
    group.complete ? [{ ...(group as SeedGroup), name: nameOf(facets[index]), path: `groups.${index}` }] : [],
  );
}

export function studyReport(study: Study, dispatch: readonly DispatchSource[], scripts: PageScripts): string {
  const entries = studyEntries(study);
  const head = markup`<header><p class="note">Sunstack study · ${seedCount(study.seeds)}</p><h1>${study.name}</h1>
${study.failures.map(({ job, reason }) => warning(`${job} failed, so its group has no figures: ${reason}`))}${dataWarnings(entries)}${profitTable(entries)}</header>\n`;
  return page(study.name, [head, sharedSections(entries, dispatch)], scripts);
}
