import { fillRows, isMissing, missingRows } from '../../../columns/missing.js';
import type { Planner } from '../../../plan/planner.js';
import type { Cell, DataType } from '../../../types/data-type.js';
import type { Field } from '../../../types/field.js';
import { castInto } from '../../../types/logical-type.js';

/** A learnt value, and the type that it has until it is cast to a column's. */
export interface Surrogate {
  readonly value: Cell;
  readonly type: DataType;
}

/** Derives a copy of `input` with the surrogate for each null and each `marker`. It is cast only if it is needed. */
export function deriveFilled(
  planner: Planner,
  input: Field,
  output: Field,
  surrogate: Surrogate,
  marker = NaN,
): Field {
  const { value, type } = surrogate;
  // A Date can be changed, so each row gets its own.
  const fill = (): Cell => (value instanceof Date ? new Date(value) : castInto(input, value, type));
  const isMissingValue = Number.isNaN(marker)
    ? isMissing
    : (cell: Cell) => cell === null || Number(cell) === marker;
  return planner.derive([input], output, {
    row: ([cell]) => (isMissingValue(cell) ? fill() : cell),
    column([column]) {
      const rows = missingRows(column, marker);
      return rows.length === 0 ? column : fillRows(column, rows, fill());
    },
  });
}
