import * as E from 'fp-ts/lib/Either.js';
import * as RA from 'fp-ts/lib/ReadonlyArray.js';
import { range } from '../math/lists.js';
import { collectingProblems, refuse, type Checked } from '../validation/checked.js';
import { parseDecimal } from '../validation/decimal.js';
import { shown } from '../validation/shown.js';
import { checkDesign, type Design } from './design.js';

export const MAX_SWEEP_ROWS = 200_000;

/** `10`, `10,20,40`, or `10:20:2.5` for first, last and step. */
function sizesIn(text: string): Checked<readonly number[]> {
  const numbers = text.split(/[:,]/).map(parseDecimal);
  if (numbers.some(Number.isNaN) || (text.includes(':') && (text.includes(',') || numbers.length !== 3))) {
    return refuse(`${shown(text)} must be a size, a list such as 10,20,40, or first:last:step`);
  }
  if (!text.includes(':')) return E.right([...new Set(numbers)]);
  const [first, last, step] = numbers;
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1))
    return refuse(`${shown(text)} must rise from first to last by a step above 0`);
  if (count > MAX_SWEEP_ROWS)
    return refuse(`${shown(text)} has more than the limit of ${MAX_SWEEP_ROWS} sizes`);
  return E.right(range(count).map((index) => Number((first + index * step).toPrecision(12))));
}

/** Every design in a grid such as `10:20:2.5/5,10/10:40:10`: PV MW / battery MW / battery MWh. */
export function parseDesignGrid(text: string): Checked<readonly Design[]> {
  const parts = text.split('/');
  if (parts.length !== 3)
    return refuse(
      `${shown(text)} must have three parts, PV MW / battery MW / battery MWh, such as 10:20:2.5/5,10/10:40:10`,
    );
  return E.chain(([pvs, powers, energies]: readonly (readonly number[])[]) => {
    const count = pvs.length * powers.length * energies.length;
    if (count > MAX_SWEEP_ROWS) return refuse(`it has ${count} designs, and the limit is ${MAX_SWEEP_ROWS}`);
    return E.traverseArray(checkDesign)(
      pvs.flatMap((pvMw) =>
        powers.flatMap((batteryMw) => energies.map((batteryMwh) => ({ pvMw, batteryMw, batteryMwh }))),
      ),
    );
  })(RA.traverse(collectingProblems)(sizesIn)(parts));
}
