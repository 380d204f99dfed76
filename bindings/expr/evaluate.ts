// Evaluates a bound expression on cells and on columns.
import { locate } from '../base/errors.js';
import { allocate } from '../base/typed-arrays.js';
import { buildColumn } from '../columns/build-column.js';
import type { Column } from '../columns/column.js';
import {
  asNumbers,
  BigintColumn,
  type NumberBackedType,
  NumberColumn,
  storageFor,
} from '../columns/number-column.js';
import type { ColumnFunction, RunContext } from '../columns/scalar-function.js';
import { StringColumn } from '../columns/string-column.js';
import { type SqlValue, toCell, toSqlValue } from '../types/cast.js';
import type { Cell, DataType } from '../types/data-type.js';
import { rangeOf } from '../types/decimal.js';
import { inExpression, type NamedExpr } from './bind.js';
import { type BoundExpr, type Evaluate, fitsDouble } from './bound.js';
import { cast } from './casts.js';
import { textBytesOf } from './text-budget.js';
import { Block, BLOCK_ROWS, keepInRange, readBlock } from './vectorized.js';

/** The input at a position among those of the whole expression. */
export function inputAt(position: number, type: DataType): BoundExpr {
  const column = fitsDouble(type) ? readBlock(position) : undefined;
  return {
    type,
    row: (values) => values[position],
    column: type === 'bigint' ? keepInRange(column, rangeOf(type)) : column,
  };
}

function readerOf(column: Column): (row: number) => SqlValue {
  if (column instanceof StringColumn) {
    const strings = column.strings();
    return (row) => strings[row];
  }
  if (!(column instanceof NumberColumn)) return (row) => column.cellAt(row) as SqlValue;
  const { values, validity } = column;
  return (row) => (validity?.[row] === 0 ? null : values[row]);
}

function numberColumn(
  expr: BoundExpr,
  inputs: Column[],
  context: RunContext,
  valueAt: (row: number) => SqlValue,
): Column {
  const type = expr.type as NumberBackedType | 'bigint';
  const rows = inputs[0].length;
  const validity = new Uint8Array(rows).fill(1);
  const values = type === 'bigint' ? allocate(BigInt64Array, rows) : allocate(storageFor(type), rows);
  const block = new Block(expr.column ? inputs.map(asNumbers) : [], context);
  for (let start = 0; start < rows; block.start = start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rows - start);
    const results = expr.column?.(block) ?? block.takeBuffer().fill(NaN);
    if (values instanceof BigInt64Array)
      for (let i = 0; i < count; i++) values[start + i] = BigInt(results[i] || 0);
    else values.set(results.subarray(0, count), start);
    for (let i = 0; i < count; i++) {
      if (!Number.isNaN(results[i])) continue;
      const value = valueAt(start + i) as number | null;
      if (value === null) validity[start + i] = 0;
      // A filter reads the values alone, so a null must leave 0 there.
      values[start + i] = type === 'bigint' ? BigInt(value ?? 0) : (value ?? 0);
    }
    block.release(results);
  }
  return values instanceof BigInt64Array
    ? new BigintColumn(values, validity)
    : new NumberColumn(type as NumberBackedType, values, validity);
}

/** The expression, cast to `type`, as a function of its inputs. */
export function evaluatorOf(named: NamedExpr, type: DataType): ColumnFunction {
  const expr = cast(named, type);
  const evaluate: Evaluate = (values, context) => {
    const before = context.textBytes;
    try {
      const value = expr.row(values, context);
      // Every row shares a constant.
      context.textBytes = before + (expr.isConstant ? 0 : textBytesOf(value));
      return value;
    } catch (error) {
      throw inExpression(error, named.text);
    }
  };
  return {
    row: (cells, context) => toCell(evaluate(cells.map(toSqlValue), context), type),
    column(columns, context) {
      if (columns.length === 0) return undefined;
      const readers = columns.map(readerOf);
      const values: SqlValue[] = [];
      const valueAt = (row: number): SqlValue => {
        for (let i = 0; i < readers.length; i++) values[i] = readers[i](row);
        try {
          return evaluate(values, context);
        } catch (error) {
          throw locate(error, { row });
        }
      };
      if (fitsDouble(type)) return numberColumn(expr, columns, context, valueAt);
      const cells = new Array<Cell>(columns[0].length);
      for (let row = 0; row < cells.length; row++) cells[row] = valueAt(row);
      return buildColumn(type, cells);
    },
  };
}
