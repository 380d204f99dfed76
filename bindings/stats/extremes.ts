import { castColumn } from '../columns/cast.js';
import type { Column } from '../columns/column.js';
import { byCell } from '../columns/compare.js';
import type { Cell } from '../types/data-type.js';
import type { Accumulator } from './accumulator.js';

function extremesOf(column: Column): Column {
  const compare = byCell(column);
  let [least, greatest] = [-1, -1];
  for (let row = 0; row < column.length; row++) {
    if (column.isNull(row)) continue;
    if (least < 0) least = greatest = row;
    else if (compare(row, least) < 0) least = row;
    else if (compare(row, greatest) > 0) greatest = row;
  }
  return column.take(new Uint32Array(least < 0 ? [] : [least, greatest]));
}

/** The first least and the first greatest cell in Spark's order, or none if all are null. The type may widen. */
export function extremes(): Accumulator<Column, Cell[]> {
  let found: Column | undefined;
  return {
    add(column) {
      const own = extremesOf(column);
      found = found ? extremesOf(castColumn(found, column.type).concat([own])) : own;
    },
    finish: () => found?.toArray() ?? [],
  };
}
