import { checkOptions } from '../base/validation.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import {
  markOutliers,
  outlierBounds,
  type OutlierMethod,
  outlierMethod,
  outlierThreshold,
} from '../stats/outliers.js';
import { isNumeric } from '../types/data-type.js';
import { columnNames, type Names, numericColumn } from './arguments.js';

export interface OutlierOptions {
  /** `zscore`, the default, measures from the mean. `iqr` measures from the quartiles. */
  method?: OutlierMethod;
  /** How far is too far: by default 3 sample deviations, or 1.5 interquartile ranges. */
  threshold?: number;
  /** The columns to look at. The default is all numeric ones. */
  subset?: Names;
}

export function outliers(table: Table, options: unknown): Table {
  const {
    method = 'zscore',
    threshold,
    subset = table.names.filter((name) => isNumeric(table.column(name).type)),
  } = checkOptions(options, { method: outlierMethod, threshold: outlierThreshold, subset: columnNames });
  const marks = new Uint8Array(table.rowCount);
  for (const column of subset.map((name) => numericColumn(table, name))) {
    markOutliers(column, outlierBounds(column, method, threshold), marks);
  }
  return table.keep(rowsWhere(marks));
}
