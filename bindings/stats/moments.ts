import type { NumberColumn } from '../columns/number-column.js';
import type { Accumulator } from './accumulator.js';

export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** Welford's mean, which unlike `mean` is exact for equal values. */
  readonly center: number;
  /** The sample standard deviation, which takes two values. */
  readonly deviation: number;
}

/**
 * The moments of the values that are not null and that `includes` holds for. They are added one at a time and in
 * order, as Spark adds them, because `describe` prints every digit and an int column's mean is truncated.
 */
export function moments(includes?: (value: number) => boolean): Accumulator<NumberColumn, Moments> {
  let state = { count: 0, center: 0, sum: 0, squares: 0 };
  return {
    add({ values, validity }) {
      let { count, center, sum, squares } = state;
      for (let row = 0; row < values.length; row++) {
        const value = values[row];
        if (validity?.[row] === 0 || (includes && !includes(value))) continue;
        const distance = value - center;
        const step = distance / ++count;
        center += step;
        squares += distance * (distance - step);
        sum += value;
      }
      state = { count, center, sum, squares };
    },
    finish() {
      const { count, center, sum, squares } = state;
      const deviation = count > 1 ? Math.sqrt(squares / (count - 1)) : NaN;
      return { count, center, mean: sum / count, deviation };
    },
  };
}
