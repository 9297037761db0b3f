import * as E from 'fp-ts/lib/Either.js';
import { refuse, type Checked } from '../validation/checked.js';
import { parseDecimal } from '../validation/decimal.js';

/** `mean` gives no share, and `cvar:0.2` gives 0.2. */
export function parseRisk(text: string): Checked<number | undefined> {
  if (text === 'mean') return E.right(undefined);
  const share = parseDecimal(/^cvar:(.*)$/i.exec(text)?.[1] ?? '');
  return share >= 0.01 && share <= 1
    ? E.right(share)
    : refuse(`"${text}" must be mean, or cvar: and a share from 0.01 to 1, such as cvar:0.2`);
}
