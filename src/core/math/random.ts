export interface Random {
  /** In [0, 1). */
  readonly uniform: () => number;
  readonly between: (low: number, high: number) => number;
  /** A whole number in [0, count). */
  readonly index: (count: number) => number;
  readonly normal: () => number;
}

const scramble = (value: number): number => {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
};

/**
 * A SplitMix stream named by its seed, purpose and counter. Work that takes a fresh stream for each step
 * needs no generator state in its checkpoint.
 */
export function seededRandom(seed: number, purpose: string, counter = 0): Random {
  let state = scramble(seed);
  for (const letter of purpose) state = scramble(state + letter.charCodeAt(0));
  state = scramble(state + counter);
  // An increment of its own keeps long streams from being shifted copies of one another.
  const increment = scramble(state ^ 0x9e3779b9) | 1;

  const uniform = (): number => {
    state = (state + increment) | 0;
    return scramble(state) / 2 ** 32;
  };
  return {
    uniform,
    between: (low, high) => low + (high - low) * uniform(),
    index: (count) => Math.floor(uniform() * count),
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

/** A standard normal process that forgets its past over about `memorySteps` calls. */
export function meanRevertingNoise(random: Random, memorySteps: number): () => number {
  const kept = Math.exp(-1 / memorySteps);
  let value = random.normal();
  return () => (value = kept * value + Math.sqrt(1 - kept * kept) * random.normal());
}
