// Evaluates an expression on columns whose cells are not all of one type: see `Field.logicalType`.
import { renumbered, within } from '../base/errors.js';
import { getOrInsert } from '../base/maps.js';
import type { Column } from '../columns/column.js';
import { asNumbers } from '../columns/number-column.js';
import type { ColumnFunction, RunContext } from '../columns/scalar-function.js';
import { rowsWhere } from '../columns/storage.js';
import { castFunction, type SqlValue } from '../types/cast.js';
import { type Cell, type DataType, digitsOf, isExact, type SqlType } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { cellTypeIn, fitsType } from '../types/logical-type.js';
import type { BoundExpr } from './bound.js';
import { inputAt } from './evaluate.js';
import { BLOCK_ROWS, readBlock, vectorize } from './vectorized.js';

/** There may be as many mixes of types as rows. */
const MAX_VARIANTS = 4096;

/** 1 for each row whose cell has the first one's type. There is no mask if all have. */
function likeFirst(column: Column, { logicalType }: Field): Uint8Array | undefined {
  if (!logicalType) return undefined;
  const [fits, { values }] = [fitsType(logicalType), asNumbers(column)];
  const holdsBigints = column.type === 'bigint';
  const kindOf = (row: number): number => {
    if (column.isNull(row)) return 0;
    return holdsBigints && !Number.isSafeInteger(values[row]) ? 2 : Number(!fits(values[row]));
  };
  const first = kindOf(0);
  let mask: Uint8Array | undefined;
  for (let row = 1; row < values.length; row++)
    if (kindOf(row) !== first) (mask ??= new Uint8Array(values.length).fill(1))[row] = 0;
  return mask;
}

/** Evaluates the rows of a mask and the others apart, and puts the results back in order. */
function inTwoParts(columns: Column[], mask: Uint8Array, evaluate: (part: Column[]) => Column): Column {
  const places = new Uint32Array(mask.length);
  let place = 0;
  const [head, tail] = [rowsWhere(mask, 1), rowsWhere(mask, 0)].map((rows) => {
    for (let i = 0; i < rows.length; i++) places[rows[i]] = place++;
    try {
      return evaluate(columns.map((column) => column.take(rows)));
    } catch (error) {
      throw renumbered(error, (row) => rows[row]);
    }
  });
  return head.concat([tail]).take(places);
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

  /** In the columns before `from`, every cell has one type already. */
  function column(columns: Column[], context: RunContext, from = 0): Column {
    for (let i = from; i < columns.length; i++) {
      const mask = likeFirst(columns[i], inputs[i]);
      if (mask) return inTwoParts(columns, mask, (part) => column(part, context, i));
    }
    const variant = within({ row: 0 }, () => variantFor(columns.map((each) => each.cellAt(0))));
    return variant.column!(columns, context)!;
  }

  return { row: (cells, context) => variantFor(cells).row(cells, context), column };
}

/** The input at a position, whose numbers all fit a type that their column does not have. */
export function fittingInputAt(position: number, type: SqlType): BoundExpr {
  if (!isExact(type)) return inputAt(position, type as DataType);
  const [unit, cast] = [10 ** digitsOf(type)[1], castFunction('double', type)!];
  // Up to 15 digits, the product is within a half of the unscaled value.
  const unscaled = (value: number): number =>
    Math.abs(value * unit) < 1e15 ? Math.round(value * unit) + 0 : NaN;
  return {
    type,
    row(values) {
      const value = values[position] as number | null;
      if (value === null) return null;
      return Number.isNaN(unscaled(value)) ? (cast(value) as SqlValue) : unscaled(value);
    },
    column: vectorize([{ column: readBlock(position) }], (a) => {
      for (let i = 0; i < BLOCK_ROWS; i++) a[i] = unscaled(a[i]);
    }),
  };
}
