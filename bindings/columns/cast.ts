import { locate } from '../base/cinder-error.js';
import { cellCast } from '../types/cast.js';
import { type DataType, isNumeric } from '../types/data-type.js';
import { asNumbers } from './bigint-column.js';
import { buildColumn } from './build-column.js';
import type { Column } from './column.js';
import { NumberColumn } from './number-column.js';

export function castColumn(column: Column, to: DataType): Column {
  const from = column.type;
  if (from === to) return column;
  if (
    (to === 'double' && (isNumeric(from) || from === 'boolean')) ||
    (to === 'timestamp' && from === 'date')
  ) {
    return new NumberColumn(to, asNumbers(column).values, column.validity);
  }
  const cells = column.toArray();
  const cast = cellCast(from, to);
  let row = 0;
  try {
    for (; row < cells.length; row++) cells[row] = cast(cells[row]);
  } catch (error) {
    throw locate(error, { row });
  }
  return buildColumn(to, cells);
}
