// Evaluates an expression on columns whose cells are not all of one type: see `Field.logicalType`.
import { unlessRefused } from '../base/errors.js';
import { getOrInsert } from '../base/maps.js';
import type { Column } from '../columns/column.js';
import { asNumbers } from '../columns/number-column.js';
import type { ColumnFunction, RunContext } from '../columns/scalar-function.js';
import { rowsWhere } from '../columns/storage.js';
import { castFunction, type SqlValue } from '../types/cast.js';
import { type Cell, type DataType, digitsOf, isDecimal, isExact, type SqlType } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { cellTypeIn, fitsType } from '../types/logical-type.js';
import type { BoundExpr } from './bound.js';
import { inputAt } from './evaluate.js';
import { BLOCK_ROWS, readBlock, vectorize } from './vectorized.js';

/** There may be as many mixes of types as rows. */
const MAX_VARIANTS = 4096;

/** The type that all of a field's cells can be taken as. A decimal's are rounded to fit it. */
export const widestType = ({ type, logicalType = type }: Field): SqlType =>
  isDecimal(logicalType) ? logicalType : type;

/** 1 for each row whose cell has the first one's type. There is no mask if all have. */
function likeFirst(column: Column, field: Field): Uint8Array | undefined {
  const { logicalType } = field;
  if (!logicalType) return undefined;
  const [fits, typeOf, { values }] = [fitsType(logicalType), cellTypeIn(field), asNumbers(column)];
  const typeAt = (row: number): SqlType =>
    Math.abs(values[row]) < 2 ** 53 && fits(values[row]) ? logicalType : typeOf(column.cellAt(row));
  const first = typeAt(0);
  let mask: Uint8Array | undefined;
  for (let row = 1; row < values.length; row++)
    if (typeAt(row) !== first) (mask ??= new Uint8Array(values.length).fill(1))[row] = 0;
  return mask;
}

/** Evaluates the rows of a mask and the others apart, and puts the results back in order. */
function inTwoParts(columns: Column[], mask: Uint8Array, evaluate: (part: Column[]) => Column): Column {
  const places = new Uint32Array(mask.length);
  let place = 0;
  const [head, tail] = [rowsWhere(mask, 1), rowsWhere(mask, 0)].map((rows) => {
    for (let i = 0; i < rows.length; i++) places[rows[i]] = place++;
    return evaluate(columns.map((column) => column.take(rows)));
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
  function variantOf(types: readonly SqlType[]): ColumnFunction {
    if (types.every((type, i) => type === usualTypes[i])) return usual;
    if (variants.size >= MAX_VARIANTS) variants.clear();
    return getOrInsert(variants, types.join(), () => evaluatorFor(types));
  }
  const variantFor = (cells: readonly Cell[]): ColumnFunction =>
    variantOf(cells.map((cell, i) => typers[i](cell)));

  /** A number is not refused for the type of training alone, as when it overflows that, if its column's own will do. */
  function row(cells: Cell[], context: RunContext): Cell {
    try {
      return variantFor(cells).row(cells, context);
    } catch (error) {
      const cell = unlessRefused(() => variantOf(inputs.map(widestType)).row(cells, context));
      if (cell === undefined) throw error;
      return cell;
    }
  }

  /** In the columns before `from`, every cell has one type already. */
  function column(columns: Column[], context: RunContext, from = 0): Column {
    for (let i = from; i < columns.length; i++) {
      const mask = likeFirst(columns[i], inputs[i]);
      if (mask) return inTwoParts(columns, mask, (part) => column(part, context, i));
    }
    return variantFor(columns.map((each) => each.cellAt(0))).column!(columns, context)!;
  }

  return { row, column: (columns, context) => unlessRefused(() => column(columns, context)) };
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
