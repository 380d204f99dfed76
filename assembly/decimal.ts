// Decimal digits to the nearest double.

/** The largest power of ten that a double holds exactly. */
const MAX_EXACT_POWER = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
/** Beyond this, the halves of a product could overflow or lose bits. */
const MAX_EXPONENT = 250;
export const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;


@inline export function powerOfTen(exponent: i32): f64 {
  return load<f64>(POWERS_OF_TEN + ((<usize>exponent) << 3));
}

/** The leading 26 bits, so that products of halves are exact. */
@inline function upperHalf(value: f64): f64 {
  const scaled = value * 134217729.0;
  return scaled - (scaled - value);
}

/** The rounding error of `a * b` (Dekker's product). */
@inline function productError(a: f64, b: f64): f64 {
  const aUpper = upperHalf(a);
  const bUpper = upperHalf(b);
  const aLower = a - aUpper;
  const bLower = b - bUpper;
  return aUpper * bUpper - a * b + aUpper * bLower + aLower * bUpper + aLower * bLower;
}

/**
 * The double nearest to `digits` × 10^`exponent`, or NaN where that takes more precision to tell.
 * `digits` is below 10^19, and at least 10^18 if more digits were `dropped` after it.
 */
export function nearestDouble(digits: u64, exponent: i32, dropped: bool): f64 {
  let high = <f64>digits;
  if (digits <= MAX_SAFE_INTEGER && abs(exponent) <= MAX_EXACT_POWER) {
    return exponent < 0 ? high / powerOfTen(-exponent) : high * powerOfTen(exponent);
  }
  if (abs(exponent) > MAX_EXPONENT) return NaN;
  // Double-double arithmetic carries about 100 bits.
  let low = <f64>(<i64>(digits - <u64>high));
  for (let left = abs(exponent); left > 0; left -= MAX_EXACT_POWER) {
    const power = powerOfTen(min(left, MAX_EXACT_POWER));
    if (exponent > 0) {
      low = low * power + productError(high, power);
      high *= power;
    } else {
      const quotient = high / power;
      low = (high - quotient * power - productError(quotient, power) + low) / power;
      high = quotient;
    }
  }
  const errorBound = high * (dropped ? 1.1e-18 : 1e-27);
  const nearest = high + (low + errorBound);
  return nearest == high + (low - errorBound) ? nearest : NaN;
}
