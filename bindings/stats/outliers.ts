// The range of a column's usual values, and the rows outside it.
import { anyNumber, oneOf, type Rule, where } from '../base/validation.js';
import type { NumberColumn } from '../columns/number-column.js';
import { accumulate, type Accumulator, adapt, type FitContext, zip } from './accumulator.js';
import { type Moments, moments } from './moments.js';
import { quantiles } from './quantiles.js';
import { columnQuantiles } from './stream-quantiles.js';

export type OutlierMethod = 'zscore' | 'iqr';

/** The least and greatest values that are not outliers. */
export type Bounds = readonly [lower: number, upper: number];

export const outlierMethod: Rule<OutlierMethod> = oneOf('zscore', 'iqr');

export const outlierThreshold: Rule<number> = where(
  anyNumber,
  'a finite number of at least 0',
  (value) => value >= 0 && value < Infinity,
);

/** Where there is no spread to go by, as with the deviation of one value, nothing is an outlier. */
function boundsAround(low: number, high: number, spread: number, threshold: number): Bounds {
  return Number.isFinite(spread)
    ? [low - threshold * spread, high + threshold * spread]
    : [-Infinity, Infinity];
}

/** The moments must leave out the infinities, which would leave no mean or deviation to judge by. */
export function zScoreBounds({ center, deviation }: Moments, threshold = 3): Bounds {
  return boundsAround(center, center, deviation, threshold);
}

export function iqrBounds(firstQuartile: number, thirdQuartile: number, threshold = 1.5): Bounds {
  return boundsAround(firstQuartile, thirdQuartile, thirdQuartile - firstQuartile, threshold);
}

export function outlierBounds(column: NumberColumn, method: OutlierMethod, threshold?: number): Bounds {
  if (method === 'zscore') return zScoreBounds(accumulate(moments(Number.isFinite), column), threshold);
  const [first, third] = quantiles([column], [0.25, 0.75]);
  return iqrBounds(first, third, threshold);
}

/** Sets the mark of each row that is outside the bounds. Null and NaN never are. */
export function markOutliers(
  { values, validity }: NumberColumn,
  [lower, upper]: Bounds,
  marks = new Uint8Array(values.length),
): Uint8Array {
  for (let row = 0; row < values.length; row++) {
    if ((values[row] < lower || values[row] > upper) && validity?.[row] !== 0) marks[row] = 1;
  }
  return marks;
}

/** A column's bounds, the mean of its finite values and its exact median; or `undefined` if no value is finite. */
export function usualRange(
  context: FitContext,
  { method, threshold }: { method: OutlierMethod; threshold?: number },
  columns: number,
): Accumulator<NumberColumn, { bounds: Bounds; mean: number; median: number } | undefined> {
  const probabilities = method === 'iqr' ? [0.5, 0.25, 0.75] : [0.5];
  return adapt(
    zip([moments(Number.isFinite), columnQuantiles(context, () => probabilities, 0, columns)]),
    (column: NumberColumn): [NumberColumn, NumberColumn] => [column, column],
    ([found, [median, first, third]]) => {
      const bounds = method === 'iqr' ? iqrBounds(first, third, threshold) : zScoreBounds(found, threshold);
      return found.count > 0 ? { bounds, mean: found.mean, median } : undefined;
    },
  );
}
