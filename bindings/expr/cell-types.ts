// Evaluates an expression on columns whose cells are not all of one type: see `Field.logicalType`.
import { locate, renumbered } from '../base/errors.js';
import { getOrInsert } from '../base/maps.js';
import type { Column } from '../columns/column.js';
import { asNumbers, NumberColumn } from '../columns/number-column.js';
import type { ColumnFunction } from '../columns/scalar-function.js';
import { sortRows } from '../columns/sort-rows.js';
import type { Cell, SqlType } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { cellTypeIn, fitsType } from '../types/logical-type.js';

/** There may be as many mixes of types as rows. */
const MAX_VARIANTS = 4096;

/** 1 for each row that is a double though the field's other cells are not, 2 for a bigint, and otherwise 0. */
function misfits(column: Column, field: Field): Uint8Array | undefined {
  if (!field.logicalType) return undefined;
  const [fits, { values }] = [fitsType(field.logicalType), asNumbers(column)];
  let marks: Uint8Array | undefined;
  for (let row = 0; row < values.length; row++) {
    if (fits(values[row]) || column.isNull(row)) continue;
    (marks ??= new Uint8Array(values.length))[row] = typeof column.valueAt(row) === 'bigint' ? 2 : 1;
  }
  return marks;
}

/** Gives each row the answer of the function that `evaluatorFor` makes for the types of its cells, or for the usual ones. */
export function byCellTypes(
  inputs: readonly Field[],
  evaluatorFor: (types?: readonly SqlType[]) => ColumnFunction,
): ColumnFunction {
  const usual = evaluatorFor();
  if (inputs.every(({ logicalType }) => !logicalType)) return usual;
  const typers = inputs.map(cellTypeIn);
  const usualTypes = typers.map((typeOf) => typeOf(null));

  const variants = new Map<string, ColumnFunction>();
  function variantFor(cells: readonly Cell[]): ColumnFunction {
    if (cells.every((cell, i) => typers[i](cell) === usualTypes[i])) return usual;
    const types = cells.map((cell, i) => typers[i](cell));
    if (variants.size >= MAX_VARIANTS) variants.clear();
    return getOrInsert(variants, types.join(), () => evaluatorFor(types));
  }

  return {
    row: (cells, context) => variantFor(cells).row(cells, context),
    column(columns, context) {
      const marks = columns.flatMap((column, i) => {
        const found = misfits(column, inputs[i]);
        return found ? new NumberColumn('int', found) : [];
      });
      if (marks.length === 0) return usual.column!(columns, context);
      const order = sortRows(marks, marks[0].length);
      const parts: Column[] = [];
      for (let start = 0, end = 1; start < order.length; start = end) {
        const first = order[start];
        while (end < order.length && marks.every(({ values }) => values[order[end]] === values[first])) end++;
        const rows = order.subarray(start, end);
        try {
          const variant = variantFor(columns.map((column) => column.cellAt(first)));
          parts.push(
            variant.column!(
              columns.map((column) => column.take(rows)),
              context,
            )!,
          );
        } catch (error) {
          throw locate(
            renumbered(error, (row) => rows[row]),
            { row: first },
          );
        }
      }
      const places = new Uint32Array(order.length);
      order.forEach((row, place) => (places[row] = place));
      return parts[0].concat(parts.slice(1)).take(places);
    },
  };
}
