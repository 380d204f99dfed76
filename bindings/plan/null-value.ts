import { CinderError } from '../base/cinder-error.js';
import type { Column } from '../columns/column.js';

export function nullValue(row?: number): CinderError {
  const reason =
    'The value is null, which this stage cannot take. Drop or fill such rows first, as dropna and fillna do.';
  return new CinderError('NULL_VALUE', reason, { row });
}

export function checkNoNull<C extends Column>(column: C): C {
  if (column.validity) throw nullValue(column.firstNull());
  return column;
}
