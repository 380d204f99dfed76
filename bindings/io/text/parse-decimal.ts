import { digitsOf, type SqlType } from '../../types/data-type.js';
import { nearestDouble, parseDecimal, rangeOf, rescale } from '../../types/decimal.js';

/** Each gives the double for a number once it is rounded half up to the scale, and `undefined` if that overflows. */
export interface DecimalReader {
  /** From the double nearest to the text. It gives NaN where only the digits can tell, as near a tie. */
  fromDouble(value: number): number | undefined;
  /** From text such as `-1.50e3`. */
  fromText(text: string): number | undefined;
}

/** More than the relative error of parsing a number and then scaling it. */
const SCALING_ERROR = 2 ** -50;

export function decimalReader(type: SqlType): DecimalReader {
  const [, scale] = digitsOf(type);
  const [least, greatest] = rangeOf(type);
  const [power, limit] = [Number(`1e${scale}`), Number(greatest)];
  return {
    fromDouble(value) {
      if (!Number.isFinite(value)) return undefined;
      const scaled = value * power;
      const nearest = Math.round(scaled) + 0;
      if (!(0.5 - Math.abs(scaled - nearest) > Math.abs(scaled) * SCALING_ERROR)) return NaN;
      return Math.abs(nearest) <= limit ? nearestDouble(nearest, scale) : undefined;
    },
    fromText(text) {
      const [digits, textScale] = parseDecimal(text);
      const rounded = rescale(digits, scale - textScale);
      return rounded >= least && rounded <= greatest ? nearestDouble(rounded, scale) : undefined;
    },
  };
}
