// Spark's casts, in its default ANSI mode: a value that does not fit is an error.
import { CinderError, locate } from '../base/cinder-error.js';
import { quote } from '../base/messages.js';
import { type Cell, type DataType, elementType, isArrayType, isNumeric } from '../types/data-type.js';
import { formatCell } from '../types/format-cell.js';
import { conversionTo } from '../types/js-values.js';
import { integerText, textToBoolean, textToDouble, trimControls } from '../types/parse-text.js';
import { asNumbers } from './bigint-column.js';
import { buildColumn } from './build-column.js';
import type { Column } from './column.js';
import { NumberColumn } from './number-column.js';

/** Longer than any 64-bit integer, unless it is padded with zeros. BigInt is slow to read a very long one. */
const LONGEST_INTEGER = 40;

function fromText(text: string, type: DataType): unknown {
  if (type === 'double' || type === 'float') return textToDouble(text);
  if (type === 'boolean') return textToBoolean(text);
  if (!isNumeric(type)) return trimControls(text);
  const digits = integerText(text);
  return digits && digits.length <= LONGEST_INTEGER ? BigInt(digits) : undefined;
}

/** A JS value that `conversionTo(to)` takes, if there is one. */
function recast(cell: NonNullable<Cell>, from: DataType, to: DataType): unknown {
  if (to === 'string') return formatCell(cell, from);
  if (isArrayType(from) && isArrayType(to)) {
    return (cell as Cell[]).map((item) => castCell(item, elementType(from), elementType(to)));
  }
  if (typeof cell === 'string') return fromText(cell, to);
  if (typeof cell === 'object') return cell;
  if (to === 'boolean') return Number(cell) !== 0;
  if (typeof cell === 'bigint') return cell;
  return to === 'int' || to === 'bigint' ? Math.trunc(Number(cell)) : Number(cell);
}

/** A cell as another type. A fraction is cut off where that type is whole. */
export function castCell(cell: Cell, from: DataType, to: DataType): Cell {
  if (cell === null || from === to) return cell;
  const value = recast(cell, from, to);
  const cast = value === undefined ? undefined : conversionTo(to)(value);
  if (cast !== undefined) return cast;
  const reason = `${quote(cell)} cannot be cast to ${to}. Use a value of that type, or convert the column with withColumn.`;
  throw new CinderError('INVALID_VALUE', reason);
}

export function castColumn(column: Column, to: DataType): Column {
  const from = column.type;
  if (from === to) return column;
  if ((to === 'double' && isNumeric(from)) || (to === 'timestamp' && from === 'date')) {
    return new NumberColumn(to, asNumbers(column).values, column.validity);
  }
  const cells = column.toArray();
  let row = 0;
  try {
    for (; row < cells.length; row++) cells[row] = castCell(cells[row], from, to);
  } catch (error) {
    throw locate(error, { row });
  }
  return buildColumn(to, cells);
}
