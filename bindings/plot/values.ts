// Columns as the numbers that a chart can place.
import { CinderError } from '../base/errors.js';
import { asNumbers } from '../columns/number-column.js';
import type { Table } from '../columns/table.js';
import { isNumeric } from '../types/data-type.js';
import { counted } from './text.js';

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** A numeric column, with NaN for a null. */
export function numbersIn(table: Table, name: string): Float64Array {
  const column = table.column(name);
  if (isNumeric(column.type)) return asNumbers(column).toDoubles();
  const reason = `It must be numeric, but its type is ${column.type}. Choose another column, or count categories with bucketCounts.`;
  throw new CinderError('WRONG_TYPE', reason, { column: name });
}

export function finiteOnly(values: Float64Array): Float64Array {
  const finite = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) finite[count++] = values[i];
  return finite.subarray(0, count);
}

/** With no values, `min` is above `max`. */
export function extent(values: Float64Array): Range {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

export function leftOutNote(count: number, noun = 'row'): string | false {
  return count > 0 && `${counted(count, noun)} left out as null, NaN or infinite`;
}
