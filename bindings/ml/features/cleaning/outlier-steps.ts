// What OutlierHandler can do about an outlier.
import type { Column } from '../../../columns/column.js';
import { fillRows } from '../../../columns/missing.js';
import { asNumbers, NumberColumn } from '../../../columns/number-column.js';
import { rowsWhere } from '../../../columns/storage.js';
import type { Planner } from '../../../plan/planner.js';
import { type Bounds, markOutliers } from '../../../stats/outliers.js';
import type { Cell } from '../../../types/data-type.js';
import type { Field } from '../../../types/field.js';
import { castInto } from '../../../types/logical-type.js';

function isOutlier(cell: Cell, [lower, upper]: Bounds): boolean {
  return cell !== null && (Number(cell) < lower || Number(cell) > upper);
}

export function deriveFlags(planner: Planner, input: Field, name: string, bounds: Bounds): Field {
  const field: Field = { name, type: 'boolean' };
  return planner.derive([input], field, {
    row: ([cell]) => isOutlier(cell, bounds),
    column: ([column]) => new NumberColumn('boolean', markOutliers(asNumbers(column), bounds)),
  });
}

/** Drops each row in which any input is outside its bounds. */
export function dropOutliers(planner: Planner, inputs: readonly Field[], bounds: readonly Bounds[]): void {
  const numbers = inputs.map((input) => planner.numbers(input));
  planner.filter(numbers, {
    row: (cells) => !cells.some((cell, i) => isOutlier(cell, bounds[i])),
    column(columns) {
      const marks = new Uint8Array(columns[0].length);
      columns.forEach((column, i) => markOutliers(column, bounds[i], marks));
      const kept = marks.map((mark) => 1 - mark);
      return new NumberColumn('boolean', kept);
    },
  });
}

/** Puts `forLow` for what is below the bounds and `forHigh` for what is above, cast to the input's type. */
export function deriveReplaced(
  planner: Planner,
  input: Field,
  name: string,
  [lower, upper]: Bounds,
  [forLow, forHigh]: Bounds,
): Field {
  const cast = (value: number): Cell => castInto(input, value, 'double');
  const field: Field = { name, type: input.type, logicalType: input.logicalType };
  return planner.derive([input], field, {
    row([cell]) {
      if (cell === null) return null;
      if (Number(cell) < lower) return cast(forLow);
      return Number(cell) > upper ? cast(forHigh) : cell;
    },
    column([column]) {
      const numbers = asNumbers(column);
      const replace = (cells: Column, bounds: Bounds, value: number): Column => {
        const rows = rowsWhere(markOutliers(numbers, bounds));
        return rows.length === 0 ? cells : fillRows(cells, rows, cast(value));
      };
      return replace(replace(column, [lower, Infinity], forLow), [-Infinity, upper], forHigh);
    },
  });
}
