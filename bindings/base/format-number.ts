/** Lays out digits as Java does: plainly from 0.001 up to 10 million, and otherwise as `1.5E-7`. */
function javaStyle(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/**
 * Java 17 prints a whole number that a `long` holds from its exact digits, even where fewer would identify it.
 * It rounds off only those that a type with this many bits of precision leaves far in doubt.
 */
function longStyle(value: number, precision: number): string | undefined {
  if (!(Math.abs(value) >= 2 ** precision && Math.abs(value) < 2 ** 63)) return undefined;
  const whole = BigInt(Math.abs(value));
  const doubtfulBits = Math.max(0, whole.toString(2).length - precision - 2);
  const unit = 10n ** BigInt(Math.floor(doubtfulBits * Math.log10(2)));
  const digits = String(((whole + unit / 2n) / unit) * unit);
  const fraction = digits.slice(1).replace(/0+$/, '') || '0';
  return `${value < 0 ? '-' : ''}${digits[0]}.${fraction}E${digits.length - 1}`;
}

/** A double as Spark prints it. */
export function formatDouble(value: number): string {
  // Java gives at least two digits, which only shows on the smallest double.
  if (Math.abs(value) === Number.MIN_VALUE) return `${value < 0 ? '-' : ''}4.9E-324`;
  return longStyle(value, 53) ?? javaStyle(value);
}

/** A float rounded to some significant digits. Java takes a tie to the even digit, and JavaScript away from 0. */
function roundFloat(value: number, digits: number): number {
  const longer = value.toExponential(digits);
  const isTieAfterEven = /[02468]5e/.test(longer) && Number(longer) === value;
  return Number(isTieAfterEven ? longer.replace('5e', 'e') : value.toPrecision(digits));
}

/** The number with the fewest digits that gives the same 32 bits back. */
function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  let digits = 2;
  while (digits < 9 && Math.fround(roundFloat(value, digits)) !== value) digits++;
  return roundFloat(value, digits);
}

/** A float as Spark prints it. */
export function formatFloat(value: number): string {
  return longStyle(value, 24) ?? javaStyle(shortestFloat(value));
}
