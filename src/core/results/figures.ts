const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

/** Adding 0 turns a rounded −0 into 0. */
export const whole = (value: number): string => WHOLE.format(Math.round(value) + 0);

/** To three figures. A forecast of money is worth no more, and the JSON has the rest. */
export const dollars = (usd: number): string =>
  `${Math.round(usd) < 0 ? '−' : ''}$${whole(Number(Math.abs(usd).toPrecision(3)))}`;

export const percent = (share: number | null): string =>
  share === null || !Number.isFinite(share) ? '-' : `${(100 * share).toFixed(1)}%`;
