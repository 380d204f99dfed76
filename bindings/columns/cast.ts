import { mapRows } from '../base/errors.js';
import { cellCast } from '../types/cast.js';
import { type DataType, isNumeric, NULL_TYPE, type SqlType } from '../types/data-type.js';
import { ArrayColumn } from './array-column.js';
import { buildColumn } from './build-column.js';
import type { Column } from './column.js';
import { asNumbers, NumberColumn } from './number-column.js';

export function castColumn(column: Column, to: DataType): Column {
  const from = column.type;
  if (from === to) return column;
  if (
    (to === 'double' && (isNumeric(from) || from === 'boolean')) ||
    (to === 'timestamp' && from === 'date')
  ) {
    return new NumberColumn(to, asNumbers(column).values, column.validity);
  }
  return buildColumn(to, mapRows(column.toArray(), cellCast(from, to)));
}

/** The column as its reader would have made it, had it known that later rows need a wider type. */
export function widenColumn(column: Column, to: DataType): Column {
  return column.widenedTo?.(to) ?? castColumn(column, to);
}

/** The type as far as the cells show it: the null type if all are null, and an array of that if all are empty. */
export function observedType(column: Column): SqlType {
  if (!(column.validity?.includes(1) ?? column.length)) return NULL_TYPE;
  return column instanceof ArrayColumn ? `array<${observedType(column.items)}>` : column.type;
}
