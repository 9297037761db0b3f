import { InputError, type SunstackError } from '../../../core/validation/errors.js';

/** The flags of `data import` that both `data fetch` commands have too. */
const SHARED_FLAGS = ['--out', '--force', '--from', '--to', '--fill', '--max-fill-hours', '--pv-capacity-mw'];

const namesOnlySharedFlags = (sentence: string): boolean =>
  (sentence.match(/(?<=^|\s)--[a-z][a-z\d-]*/g) ?? []).every((flag) => SHARED_FLAGS.includes(flag));

/** The importer advises flags that `data fetch` lacks. This points to the fetched files in their place. */
export function withFetchAdvice(error: SunstackError, cacheFolder: string): SunstackError {
  if (!(error instanceof InputError) || namesOnlySharedFlags(error.message)) return error;
  const kept = error.message.split(/(?<=\.) (?=[A-Z-])/).filter(namesOnlySharedFlags);
  return new InputError(
    `${kept.join(' ') || 'the fetched files are not laid out as expected.'} ` +
      `The files are in ${cacheFolder}: delete them to fetch afresh, or read them with sunstack data import, which has more choices.`,
  );
}
