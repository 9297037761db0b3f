/** Gives a function that adds a little noise to every weight and bias, so that each one matters. */
export const shakerOf = (random) => (weights) =>
  Object.fromEntries(
    Object.entries(weights).map(([name, matrix]) => [
      name,
      { ...matrix, values: matrix.values.map((value) => value + 0.05 * random.normal()) },
    ]),
  );
