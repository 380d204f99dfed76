import { anyNumber, checkOptions, oneOf, type Rule, where } from '../base/validation.js';
import type { NumberColumn } from '../columns/number-column.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { quantiles } from '../stats/quantiles.js';
import { RunningMoments } from '../stats/running-moments.js';
import { isNumeric } from '../types/data-type.js';
import { columnNames, type Names, numericColumn } from './arguments.js';

export type OutlierMethod = 'zscore' | 'iqr';

export interface OutlierOptions {
  /** `zscore`, the default, measures from the mean. `iqr` measures from the quartiles. */
  method?: OutlierMethod;
  /** How far is too far: by default 3 sample deviations, or 1.5 interquartile ranges. */
  threshold?: number;
  /** The columns to look at. The default is all numeric ones. */
  subset?: Names;
}

/** The least and greatest values that are not outliers. */
export type Bounds = readonly [lower: number, upper: number];

export const outlierMethod: Rule<OutlierMethod> = oneOf('zscore', 'iqr');
export const outlierThreshold: Rule<number> = where(
  anyNumber,
  'a finite number of at least 0',
  (value) => value >= 0 && value < Infinity,
);

/** Where there is no spread to go by, as with the deviation of one value, nothing is an outlier. */
export function boundsAround(
  [low, high, spread]: readonly number[],
  method: OutlierMethod,
  threshold = method === 'iqr' ? 1.5 : 3,
): Bounds {
  return Number.isFinite(spread)
    ? [low - threshold * spread, high + threshold * spread]
    : [-Infinity, Infinity];
}

export function outlierBounds(
  parts: readonly NumberColumn[],
  method: OutlierMethod,
  threshold?: number,
): Bounds {
  if (method === 'iqr') {
    const [first, third] = quantiles(parts, [0.25, 0.75]);
    return boundsAround([first, third, third - first], method, threshold);
  }
  const moments = new RunningMoments();
  // An infinity is left out, since it would leave no mean or deviation to judge it by.
  for (const part of parts) moments.accumulate(part, Number.isFinite);
  return boundsAround([moments.center, moments.center, moments.deviation], method, threshold);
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

export function outliers(table: Table, options: unknown): Table {
  const {
    method = 'zscore',
    threshold,
    subset = table.names.filter((name) => isNumeric(table.column(name).type)),
  } = checkOptions(options, { method: outlierMethod, threshold: outlierThreshold, subset: columnNames });
  const marks = new Uint8Array(table.rowCount);
  for (const column of subset.map((name) => numericColumn(table, name))) {
    markOutliers(column, outlierBounds([column], method, threshold), marks);
  }
  return table.keep(rowsWhere(marks));
}
