import fc from 'fast-check';

/**
 * A number that is one of a few round values half the time, where edge cases live, and otherwise anywhere
 * in its range. It shrinks to earlier round values or to fewer digits. Halving, as fast-check does, would
 * end at a counterexample such as 0.0000001 that nobody can check by hand.
 */
class ArbitraryAmount extends fc.Arbitrary<number> {
  constructor(
    private readonly round: readonly number[],
    private readonly low: number,
    private readonly high: number,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<number> {
    const draw = random.nextInt(0, 2 ** 30 - 1) / 2 ** 30;
    if (draw < 0.5) return new fc.Value(this.round[Math.floor(2 * draw * this.round.length)], undefined);
    // One draw in ten crowds towards the low end, to reach sizes that are nearly nothing.
    const share = draw < 0.6 ? (10 * (draw - 0.5)) ** 6 : (draw - 0.6) / 0.4;
    return new fc.Value(this.low + share * (this.high - this.low), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is number {
    return typeof value === 'number' && value >= this.low && value <= this.high;
  }

  shrink(value: number): fc.Stream<fc.Value<number>> {
    const position = this.round.indexOf(value);
    const roundings = [1, 2, 3, 4].map((digits) => Number(value.toPrecision(digits)));
    const shorter = roundings.slice(0, roundings.includes(value) ? roundings.indexOf(value) : undefined);
    const simpler =
      position >= 0
        ? this.round.slice(0, position)
        : [...this.round, ...shorter.filter((each) => this.canShrinkWithoutContext(each))];
    return fc.Stream.of(...simpler.map((each) => new fc.Value(each, undefined)));
  }
}

/** `round` lists the simplest value first. */
export const arbitraryAmount = (round: readonly number[], low: number, high: number): fc.Arbitrary<number> =>
  new ArbitraryAmount(round, low, high);
