// Runs a compiled expression as a step of a plan.
import { locate } from '../../../base/cinder-error.js';
import { allocate } from '../../../base/typed-arrays.js';
import { asNumbers, BigintColumn } from '../../../columns/bigint-column.js';
import { buildColumn } from '../../../columns/build-column.js';
import type { Column } from '../../../columns/column.js';
import { type NumberBackedType, NumberColumn, storageFor } from '../../../columns/number-column.js';
import { StringColumn } from '../../../columns/string-column.js';
import { inExpression } from '../../../expr/sql/term.js';
import { type Expression, isSweepable, toValue, type Value } from '../../../expr/values/expression.js';
import { bytesOf, held, type Results } from '../../../expr/values/held-text.js';
import { BLOCK_ROWS } from '../../../expr/values/sweep.js';
import type { Input } from '../../../plan/accepted.js';
import type { Work } from '../../../plan/planner.js';
import type { Cell, DataType } from '../../../types/data-type.js';
import { isMoment } from '../../../types/sql-type.js';

function readerOf(column: Column): (row: number) => Value {
  if (column instanceof StringColumn) {
    const strings = column.strings();
    return (row) => strings[row];
  }
  if (!(column instanceof NumberColumn)) return (row) => column.cellAt(row) as Value;
  const { values, validity } = column;
  return (row) => (validity?.[row] === 0 ? null : values[row]);
}

function numberColumn(
  { type, sweep }: Expression,
  inputs: Column[],
  valueAt: (row: number) => Value,
): Column {
  const rows = inputs[0].length;
  const validity = new Uint8Array(rows).fill(1);
  const values =
    type === 'bigint' ? allocate(BigInt64Array, rows) : allocate(storageFor(type as NumberBackedType), rows);
  const columns = sweep ? inputs.map(asNumbers) : [];
  const swept = new Float64Array(BLOCK_ROWS).fill(NaN);
  const spares: Float64Array[] = [];
  for (let start = 0; start < rows; start += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rows - start);
    sweep?.(swept, { columns, start, spares });
    if (values instanceof BigInt64Array)
      for (let i = 0; i < count; i++) values[start + i] = BigInt(swept[i] || 0);
    else values.set(swept.subarray(0, count), start);
    for (let i = 0; i < count; i++) {
      if (!Number.isNaN(swept[i])) continue;
      const value = valueAt(start + i) as number | null;
      if (value === null) validity[start + i] = 0;
      // A filter reads the values alone, so a null must leave 0 there.
      values[start + i] = type === 'bigint' ? BigInt(value ?? 0) : (value ?? 0);
    }
  }
  return values instanceof BigInt64Array
    ? new BigintColumn(values, validity)
    : new NumberColumn(type as NumberBackedType, values, validity);
}

/** The expression must have the type of a column. `text` names it in errors. */
export function workOf(expression: Expression, text: string, results: Results): Work<Input[]> {
  const type = expression.type as DataType;
  const start = results.addStep();
  const values: Value[] = [];
  const evaluate = (): Value => {
    try {
      held.bytes = results.bytes;
      const value = expression.evaluate(values);
      // Every row shares a constant.
      if (!expression.isConstant) results.bytes += bytesOf(value);
      return value;
    } catch (error) {
      throw inExpression(error, text);
    }
  };
  return {
    cell(cells): Cell {
      if (cells.length > 0) start();
      for (let i = 0; i < cells.length; i++) values[i] = toValue(cells[i]);
      const value = evaluate();
      if (value === null) return null;
      return type === 'boolean'
        ? value === 1
        : isMoment(type)
          ? new Date(Math.floor(value as number))
          : value;
    },
    column(columns) {
      if (columns.length === 0) return undefined;
      start();
      const readers = columns.map(readerOf);
      const valueAt = (row: number): Value => {
        for (let i = 0; i < readers.length; i++) values[i] = readers[i](row);
        try {
          return evaluate();
        } catch (error) {
          throw locate(error, { row });
        }
      };
      if (isSweepable(type)) return numberColumn(expression, columns, valueAt);
      const cells = new Array<Cell>(columns[0].length);
      for (let row = 0; row < cells.length; row++) cells[row] = valueAt(row);
      return buildColumn(type, cells);
    },
  };
}
