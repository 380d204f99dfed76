// Where Spark's CAST differs with ANSI mode off. It is apart from `cast.ts`, so that only SQL bundles it.
import { formatDouble } from '../base/format-number.js';
import { castFunction, formatterFor } from './cast.js';
import { isDecimal, isFloating, isIntegral, isNumber } from './data-type.js';
import { type Overflow, rangeOf, withExponent } from './decimal.js';
import { bigintCell } from './js-values.js';
import { trimControls } from './parse-text.js';

/** Java's arithmetic keeps a whole number's low bits. A decimal has no such form, and becomes null. */
export const wrapAround: Overflow = (value, type) =>
  isDecimal(type) ? null : bigintCell(BigInt.asIntN(type === 'int' ? 32 : 64, BigInt(value)));

/** Java casts a double to the nearest whole number that the type has, and NaN to 0. */
const saturate: Overflow = (value, type) =>
  isDecimal(type) ? null : Number.isNaN(value) ? 0 : rangeOf(type)[Number(value > 0)];

/** Either side of the point may be empty, so even `.` is 0. */
const WITH_FRACTION = /^([+-]?)(?=.)(\d*)(?:\.\d*)?$/;

export const legacyCast: typeof castFunction = (from, to) => {
  if (from === 'string' && isIntegral(to)) {
    const fromWhole = castFunction(from, to, () => null)!;
    return (text) => {
      const parts = WITH_FRACTION.exec(trimControls(text));
      return parts && fromWhole(`${parts[1]}0${parts[2]}`);
    };
  }
  if (from === 'date' && (isNumber(to) || to === 'boolean')) return () => null;
  if (from === 'timestamp' && to === 'boolean') return (milliseconds) => milliseconds !== 0;
  // True is one microsecond.
  if (from === 'boolean' && to === 'timestamp') return (value) => value / 1000;
  if (isDecimal(from) && to === 'string') {
    const format = formatterFor(from);
    return (digits) => withExponent(format(digits));
  }
  if (isFloating(from) && isDecimal(to)) {
    // Java 17 gives a large whole number more digits than the fewest.
    const fromText = castFunction('string', to, saturate)!;
    return (value) => fromText(formatDouble(value));
  }
  return castFunction(from, to, isFloating(from) ? saturate : wrapAround);
};
