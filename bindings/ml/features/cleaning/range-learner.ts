import type { NumberColumn } from '../../../columns/number-column.js';
import { type Bounds, boundsAround, type OutlierMethod } from '../../../frame/outliers.js';
import { RunningMoments } from '../../../stats/running-moments.js';
import type { RunningQuantiles } from '../../../stats/running-quantiles.js';
import type { ColumnLearner } from './by-column.js';

/** Learns a column's usual range, with the mean of its finite values and its median. */
export function rangeLearner(
  method: OutlierMethod,
  threshold: number | undefined,
  quantiles: RunningQuantiles,
): ColumnLearner<NumberColumn, { bounds: Bounds; mean: number; median: number }> {
  const probabilities = method === 'iqr' ? [0.25, 0.5, 0.75] : [0.5];
  const moments = new RunningMoments();
  let isFirstPass = true;
  return {
    accumulate(column) {
      if (isFirstPass) moments.accumulate(column, Number.isFinite);
      quantiles.accumulate(column);
    },
    again() {
      isFirstPass = false;
      return quantiles.again(probabilities);
    },
    finish() {
      const { count, mean, center, deviation } = moments;
      if (count === 0) return undefined;
      const [first, median = first, third] = quantiles.finish(probabilities);
      const middle = method === 'iqr' ? [first, third, third - first] : [center, center, deviation];
      return { bounds: boundsAround(middle, method, threshold), mean, median };
    },
  };
}
