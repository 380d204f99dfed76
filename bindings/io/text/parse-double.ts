// For readers that scan in JS, where a call into WebAssembly for each number would cost more than it saves.
// CSV's numbers are read by `assembly/decimal.ts`, which has 64-bit integers to work with.
import { readUtf8 } from '../../base/utf8.js';

export const [PLUS, MINUS, POINT, ZERO, LOWER_E] = [0x2b, 0x2d, 0x2e, 0x30, 0x65];
/** Every power of ten that a double holds exactly. */
const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
];
/** A whole number below this can take one more digit and stay exact. */
const ROOM_FOR_DIGIT = 9e14;
const SPLITTER = 2 ** 27 + 1;
/** Far more than the relative error of `longQuotient`, and far less than a double's precision. */
const ERROR_BOUND = 2 ** -80;
const NUMBER_SYNTAX = /^[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|nan|inf|infinity)$/i;

/** The rounding error of `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** `(head * shift + tail) / divisor`, worked in twice the precision, or NaN if it is too near a tie to round. */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const approximate = (head * shift) / divisor;
  const remainder = head * shift - approximate * divisor - productError(approximate, divisor);
  const correction = (remainder + productError(head, shift) + tail) / divisor;
  const rounded = approximate + (correction + approximate * ERROR_BOUND);
  return rounded === approximate + (correction - approximate * ERROR_BOUND) ? rounded : NaN;
}

function parseSlowly(text: string): number | undefined {
  return NUMBER_SYNTAX.test(text) ? Number(text.replace(/inf.*/i, 'Infinity')) : undefined;
}

/**
 * The double nearest to a decimal number, `nan` or `inf`, or `undefined` for any other text.
 * Ordinary numbers, those of 17 digits too, are worked out from the bytes: making a string costs far more.
 */
export function parseDouble(bytes: Uint8Array, start: number, end: number): number | undefined {
  const sign = bytes[start] === MINUS ? -1 : 1;
  const first = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  let at = first;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) break;
      point = at;
    } else if (head < ROOM_FOR_DIGIT) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  const hasDigits = at - first > Number(point >= 0);
  const exponent = (point < 0 ? 0 : point + 1 - at) + (at < end ? exponentIn(bytes, at, end) : 0);
  if (hasDigits && Math.abs(exponent) < POWERS.length) {
    if (tailDigits === 0) return sign * (exponent < 0 ? head / POWERS[-exponent] : head * POWERS[exponent]);
    if (tailDigits < 15 && exponent <= 0) {
      const value = longQuotient(head, POWERS[tailDigits], tail, POWERS[-exponent]);
      if (!Number.isNaN(value)) return sign * value;
    }
  }
  return parseSlowly(readUtf8(bytes, start, end));
}

/** The value of a text such as `e-05`, or NaN. */
function exponentIn(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | 0x20) !== LOWER_E) return NaN;
  const sign = bytes[start + 1];
  const magnitude = parseDigits(bytes, sign === MINUS || sign === PLUS ? start + 2 : start + 1, end);
  return sign === MINUS ? -magnitude : magnitude;
}

/** The value of one or more digits, or NaN. It is exact up to 2^53. */
export function parseDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = start < end ? 0 : NaN;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}
