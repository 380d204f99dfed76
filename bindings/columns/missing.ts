// A cell is missing if it is null or NaN.
import { checkAllocation } from '../base/limits.js';
import { allocate } from '../base/typed-arrays.js';
import type { Cell } from '../types/data-type.js';
import { buildColumn } from './build-column.js';
import type { Column } from './column.js';
import { asNumbers, NumberColumn, storageFor } from './number-column.js';
import { allRows, rowsWhere } from './storage.js';

export function isMissing(cell: Cell): boolean {
  return cell === null || Number.isNaN(cell);
}

/** The rows that are null, or that hold `marker`. Only a numeric column can be asked for another than NaN. */
export function missingRows(column: Column, marker = NaN): Uint32Array {
  const { validity, type, length } = column;
  const mayHoldMarker = !Number.isNaN(marker) || type === 'double' || type === 'float';
  if (!mayHoldMarker) return validity ? rowsWhere(validity, 0) : new Uint32Array(0);
  const { values } = asNumbers(column);
  const rows = new Uint32Array(length);
  const seeksNaN = Number.isNaN(marker);
  let count = 0;
  for (let row = 0; row < length; row++) {
    const isMarker = seeksNaN ? Number.isNaN(values[row]) : values[row] === marker;
    if (isMarker || validity?.[row] === 0) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/** The column with a cell of its type, which is not null, in the given rows. */
export function fillRows(column: Column, rows: Uint32Array, cell: Cell): Column {
  if (column instanceof NumberColumn) {
    const values = allocate(storageFor(column.type), column.length);
    values.set(column.values);
    const validity = column.validity && new Uint8Array(column.validity);
    for (const row of rows) {
      values[row] = Number(cell);
      if (validity) validity[row] = 1;
    }
    return new NumberColumn(column.type, values, validity);
  }
  if (typeof cell === 'string') checkAllocation('The filled cells', rows.length * cell.length);
  const sources = allRows(column.length);
  for (const row of rows) sources[row] = column.length;
  return column.concat([buildColumn(column.type, [cell])]).take(sources);
}
