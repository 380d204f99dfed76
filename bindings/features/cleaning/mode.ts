import type { Column } from '../../data/column.js';
import { byCell } from '../../data/compare.js';
import { groupRows } from '../../data/group-rows.js';
import { join } from '../../data/storage.js';
import type { Cell } from '../../data/types.js';
import type { ColumnLearner } from './by-column.js';

/** Finds the most frequent of the cells that `counts` holds for. A tie goes to the smallest. */
export function modeLearner<T extends Cell>(counts: (cell: T) => boolean): ColumnLearner<Column<T>, T> {
  const distinct: Column<T>[] = [];
  const frequencies: Uint32Array[] = [];
  return {
    accumulate(column) {
      const { firstRows, sizes } = groupRows([column]);
      distinct.push(column.take(firstRows));
      frequencies.push(sizes);
    },
    finish() {
      if (distinct.length === 0) return undefined;
      const cells = distinct[0].concat(distinct.slice(1));
      const { ofRow, firstRows } = groupRows([cells]);
      const totals = new Float64Array(cells.length);
      join(frequencies).forEach((frequency, row) => (totals[firstRows[ofRow[row]]] += frequency));
      const compare = byCell(cells);
      let best = -1;
      for (const row of firstRows) {
        const isBetter = best < 0 || (totals[best] - totals[row] || compare(row, best)) < 0;
        if (isBetter && !cells.isNull(row) && counts(cells.valueAt(row))) best = row;
      }
      return best < 0 ? undefined : cells.valueAt(best);
    },
  };
}
