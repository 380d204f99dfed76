import type { NumberColumn } from '../columns/number-column.js';

/**
 * The mean and deviation of one column. Values are added one at a time and in order, as Spark adds them,
 * because `describe` prints every digit and an int column's mean is truncated.
 */
export class RunningMoments {
  count = 0;
  /** Welford's mean, which unlike `mean` is exact for equal values. */
  center = 0;
  private sum = 0;
  private squares = 0;

  /** Adds the values that are not null and that `includes` holds for. */
  accumulate({ values, validity }: NumberColumn, includes?: (value: number) => boolean): this {
    let { count, center, sum, squares } = this;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (validity?.[row] === 0 || (includes && !includes(value))) continue;
      const distance = value - center;
      const step = distance / ++count;
      center += step;
      squares += distance * (distance - step);
      sum += value;
    }
    return Object.assign(this, { count, center, sum, squares });
  }

  get mean(): number {
    return this.sum / this.count;
  }

  /** The sample standard deviation, which takes two values. */
  get deviation(): number {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1)) : NaN;
  }
}
