/** Lays out digits as Java does: plainly from 0.001 up to 10 million, and otherwise as `1.5E-7`. */
function javaStyle(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/** A double as Spark prints it. */
export function formatDouble(value: number): string {
  // Java gives at least two digits, which only shows on the smallest double.
  return Math.abs(value) === Number.MIN_VALUE ? `${value < 0 ? '-' : ''}4.9E-324` : javaStyle(value);
}

/** A float as Spark prints it: with the fewest digits that give the same 32 bits back. */
export function formatFloat(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return javaStyle(value);
  for (let digits = 2; digits < 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return javaStyle(shorter);
  }
  return javaStyle(Number(value.toPrecision(9)));
}
