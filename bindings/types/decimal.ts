// Exact arithmetic. An int or bigint is an `ExactInt`, and so is a decimal's unscaled value: its digits without the point.
import { CinderError } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import { digitsOf, isDecimal, type SqlType } from './data-type.js';
import { bigintCell } from './js-values.js';

/** A number wherever that is exact, so each value has one form and most sums make no BigInt. */
export type ExactInt = number | bigint;

/** No double has digits further than this from the point. */
const MAX_EXPONENT = 400;
/** More significant digits than any type keeps. The rest change no result, and would be slow to read. */
const DIGITS_READ = 80;

type Operation = (a: ExactInt, b: ExactInt) => ExactInt;

/** `operate` uses operators that mean the same for two numbers as for two BigInts. */
function exactly(a: ExactInt, b: ExactInt, operate: (a: number, b: number) => number): ExactInt {
  if (typeof a === 'number' && typeof b === 'number') {
    const result = operate(a, b);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  return bigintCell((operate as Operation)(BigInt(a), BigInt(b)) as bigint);
}

export const add: Operation = (a, b) => exactly(a, b, (x, y) => x + y);
export const subtract: Operation = (a, b) => exactly(a, b, (x, y) => x - y);
export const multiply: Operation = (a, b) => exactly(a, b, (x, y) => x * y);
export const remainder: Operation = (a, b) => exactly(a, b, (x, y) => x % y);
export const quotient: Operation = (a, b) => exactly(a, b, (x, y) => (x - (x % y)) / y);

const magnitude = (value: ExactInt): ExactInt => (value < 0 ? -value : value);

const powersOfTen = lazy(() =>
  Array.from({ length: MAX_EXPONENT + 1 }, (_, i) => bigintCell(10n ** BigInt(i))),
);

export const powerOfTen = (exponent: number): ExactInt => powersOfTen()[exponent];

export type Rounding = 'half up' | 'half even' | 'down' | 'floor' | 'ceiling';

export function divide(a: ExactInt, b: ExactInt, rounding: Rounding): ExactInt {
  const truncated = quotient(a, b);
  const twiceRest = magnitude(multiply(remainder(a, b), 2));
  if (twiceRest === 0 || rounding === 'down') return truncated;
  const sign = a < 0 === b < 0 ? 1 : -1;
  let isAway: boolean;
  if (rounding === 'floor' || rounding === 'ceiling') isAway = sign < 0 === (rounding === 'floor');
  else if (twiceRest === magnitude(b)) isAway = rounding === 'half up' || remainder(truncated, 2) !== 0;
  else isAway = twiceRest > magnitude(b);
  return isAway ? add(truncated, sign) : truncated;
}

/** Multiplies by a power of ten, which may be negative. */
export function rescale(value: ExactInt, places: number, rounding: Rounding = 'half up'): ExactInt {
  if (places === 0) return value;
  const power = powerOfTen(Math.min(Math.abs(places), MAX_EXPONENT));
  return places > 0 ? multiply(value, power) : divide(value, power, rounding);
}

/** A whole double as an `ExactInt`. An infinity is left as it is, and fits no type. */
export function toExactInt(value: number): ExactInt {
  return Number.isSafeInteger(value) || !Number.isFinite(value) ? value + 0 : BigInt(value);
}

/** The digits and scale of text such as `-1.50e3`. */
export function parseDecimal(text: string): [digits: ExactInt, scale: number] {
  const [mantissa, exponent = 0] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const digits = (whole + fraction).replace(/^[+-]?0*/, '');
  const read = BigInt(digits.slice(0, DIGITS_READ));
  const dropped = Math.max(0, digits.length - DIGITS_READ);
  return [bigintCell(text[0] === '-' ? -read : read), fraction.length - dropped - Number(exponent)];
}

export function formatDecimal(digits: ExactInt, scale: number): string {
  if (scale === 0) return String(digits);
  const text = String(magnitude(digits)).padStart(scale + 1, '0');
  return `${digits < 0 ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}

export function nearestDouble(digits: ExactInt, scale: number): number {
  const isOneRounding = typeof digits === 'number' && scale >= 0 && scale < 16;
  return isOneRounding ? digits / (powerOfTen(scale) as number) : Number(`${digits}e${-scale}`);
}

/** The least and greatest `ExactInt` of an exact type. */
export function rangeOf(type: SqlType): [ExactInt, ExactInt] {
  if (!isDecimal(type)) return type === 'int' ? [-(2 ** 31), 2 ** 31 - 1] : [-(2n ** 63n), 2n ** 63n - 1n];
  const [whole, scale] = digitsOf(type);
  const greatest = subtract(powerOfTen(whole + scale), 1);
  return [-greatest, greatest];
}

/** Gives what stands for a value that its type cannot hold. */
export type Overflow = (value: ExactInt, type: SqlType) => ExactInt | null;

export const refuseOverflow: Overflow = (value, type) => {
  const reason = `${formatDecimal(value, digitsOf(type)[1])} overflows ${type}. CAST to a wider type, such as DOUBLE.`;
  throw new CinderError('INVALID_VALUE', reason);
};

/** Gives a function that passes the values of an exact type, and hands any other to `overflow`. */
export function overflowCheck(type: SqlType, overflow: Overflow): (value: ExactInt) => ExactInt | null {
  const [least, greatest] = rangeOf(type);
  const [nearLeast, nearGreatest] = [Number(least), Number(greatest)];
  return (value) =>
    (
      typeof value === 'number'
        ? value >= nearLeast && value <= nearGreatest
        : value >= least && value <= greatest
    )
      ? value
      : overflow(value, type);
}

/** Spark rounds the digits that a double prints as, so 1.005 is a tie, although the double is below it. */
export function roundDouble(value: number, places: number, rounding: Rounding): number {
  if (!Number.isFinite(value)) return value;
  if (places >= 0 && places < 16 && rounding.startsWith('half')) {
    const scaled = value * (powerOfTen(places) as number);
    const nearest = Math.round(scaled);
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499)
      return nearestDouble(nearest + 0, places);
  }
  const [digits, scale] = parseDecimal(String(value));
  return scale <= places ? value + 0 : nearestDouble(rescale(digits, places - scale, rounding), places);
}

/** A decimal's text as Java's BigDecimal gives it, which has an exponent below 1e-6. */
export function withExponent(text: string): string {
  const [, sign, fraction] = /^(-?)0\.(0{6}\d+)$/.exec(text) ?? [];
  if (!fraction) return text;
  const digits = fraction.replace(/^0+(?=\d)/, '');
  return `${sign}${digits.replace(/^\d(?=\d)/, '$&.')}E${digits.length - 1 - fraction.length}`;
}
