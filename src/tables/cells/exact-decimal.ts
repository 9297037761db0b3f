/** The fewest digits that read back as the same number, with no exponent. */
export function exactDecimal(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  const [mantissa, exponent] = text.split('e');
  const [sign, digits, power] = [value < 0 ? '-' : '', mantissa.replace(/[-.]/g, ''), Number(exponent)];
  return sign + (power < 0 ? `0.${'0'.repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, '0'));
}
