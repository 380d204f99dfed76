import { detached } from '../base/text.js';
import type { Column } from '../columns/column.js';
import { byCell } from '../columns/compare.js';
import { groupRows } from '../columns/group-rows.js';
import { join } from '../columns/storage.js';
import { StringColumn } from '../columns/string-column.js';
import type { Cell } from '../types/data-type.js';
import type { Accumulator } from './accumulator.js';

/** The same cells, which no longer keep the batch's text alive. */
function detachedCells<T>(column: Column<T>): Column<T> {
  if (!(column instanceof StringColumn) || column.encoded) return column;
  return StringColumn.fromStrings(
    column.strings().map((text) => text && detached(text)),
  ) as Column as Column<T>;
}

/** Finds the most frequent of the cells that `includes` holds for. A tie goes to the smallest. */
export function mostFrequentCell<T extends Cell>(
  includes: (cell: T) => boolean,
): Accumulator<Column<T>, T | undefined> {
  let distinct: Column<T>[] = [];
  let frequencies: (Uint32Array | Float64Array)[] = [];
  let waiting = 0;
  const merge = (): void => {
    const cells = distinct[0].concat(distinct.slice(1));
    const { ofRow, firstRows } = groupRows([cells]);
    const totals = new Float64Array(firstRows.length);
    join(frequencies, Float64Array).forEach((frequency, row) => (totals[ofRow[row]] += frequency));
    [distinct, frequencies, waiting] = [[cells.take(firstRows)], [totals], 0];
  };
  return {
    add(column) {
      const { firstRows, sizes } = groupRows([column]);
      distinct.push(detachedCells(column.take(firstRows)));
      frequencies.push(sizes);
      // Merging only when as many cells wait as have been merged keeps the cost linear.
      if (distinct.length > 1 && (waiting += firstRows.length) >= distinct[0].length) merge();
    },
    finish() {
      if (distinct.length === 0) return undefined;
      if (distinct.length > 1) merge();
      const [[cells], [totals]] = [distinct, frequencies];
      const compare = byCell(cells);
      let best = -1;
      for (let row = 0; row < cells.length; row++) {
        const isBetter = best < 0 || (totals[best] - totals[row] || compare(row, best)) < 0;
        if (isBetter && !cells.isNull(row) && includes(cells.valueAt(row))) best = row;
      }
      return best < 0 ? undefined : cells.valueAt(best);
    },
  };
}
