import { CinderError, quote, within } from '../base/errors.js';
import { checkColumnCount } from '../base/limits.js';
import type { Floats, NumberArray, SparseRows } from '../base/typed-arrays.js';
import { check, doubles, integerIn, isList, isRecord, rule } from '../base/validation.js';
import { Column } from '../columns/column.js';
import { BigintColumn, NumberColumn } from '../columns/number-column.js';
import { type NamedColumn, Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { columnOf } from './from-rows.js';

/** Vectors of one size: row-major `values`, or compressed sparse rows if `offsets` and `indices` are given. */
export interface VectorData {
  size: number;
  values: ArrayLike<number>;
  offsets?: ArrayLike<number>;
  indices?: ArrayLike<number>;
}

/** What a column can be made from: a typed array, an array of cells, vectors, or another table's column. */
export type ColumnData = ArrayLike<unknown> | VectorData | Column<unknown>;

function typedColumn(values: ArrayBufferView): Column | undefined {
  if (values instanceof BigInt64Array) return new BigintColumn(values);
  if (values instanceof Float32Array) return new NumberColumn('float', values);
  if (values instanceof Float64Array) return new NumberColumn('double', values);
  if (values instanceof Uint32Array) return new BigintColumn(BigInt64Array.from(values, BigInt));
  const fitsInt = [Int32Array, Int16Array, Uint16Array, Int8Array, Uint8Array, Uint8ClampedArray];
  return fitsInt.some((Kind) => values instanceof Kind)
    ? new NumberColumn('int', values as NumberArray)
    : undefined;
}

function sparseRows(data: Record<string, unknown>, size: number, values: Floats): SparseRows {
  const offsets =
    data.offsets instanceof Uint32Array ? data.offsets : check('offsets', data.offsets, doubles);
  const indices = data.indices instanceof Int32Array ? data.indices : check('indices', data.indices, doubles);
  const rows = offsets.length - 1;
  const ascends = offsets.every(
    (offset, i) => Number.isInteger(offset) && (i === 0 || offset >= offsets[i - 1]),
  );
  if (!ascends || offsets[0] !== 0 || offsets[rows] !== values.length || indices.length !== values.length) {
    const reason = `offsets must ascend from 0 to the number of values, ${values.length}, and each value needs an index.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  }
  for (let row = 0; row < rows; row++) {
    for (let entry = offsets[row], previous = -1; entry < offsets[row + 1]; previous = indices[entry++]) {
      if (Number.isInteger(indices[entry]) && indices[entry] > previous && indices[entry] < size) continue;
      const reason = `A row's indices must ascend from 0 and stay below the size, ${size}. Found ${indices[entry]}.`;
      throw new CinderError('INVALID_ARGUMENT', reason, { row });
    }
  }
  return {
    rows,
    size,
    values,
    offsets: offsets instanceof Uint32Array ? offsets : new Uint32Array(offsets),
    indices: indices instanceof Int32Array ? indices : new Int32Array(indices),
  };
}

function vectorColumn(data: Record<string, unknown>): VectorColumn {
  const size = check('size', data.size, integerIn(1));
  const given = data.values;
  const values =
    given instanceof Float64Array || given instanceof Float32Array ? given : check('values', given, doubles);
  if (data.offsets !== undefined || data.indices !== undefined)
    return new VectorColumn(sparseRows(data, size, values));
  if (values.length % size !== 0) {
    const reason = `${values.length} values do not divide into vectors of size ${size}.`;
    throw new CinderError('SIZE_MISMATCH', reason);
  }
  return new VectorColumn({ rows: values.length / size, size, values });
}

function columnFrom(name: string, data: unknown): NamedColumn {
  const typed = data instanceof Column ? data : ArrayBuffer.isView(data) && typedColumn(data);
  if (typed) return [name, typed];
  if (isList(data)) return columnOf(name, data);
  if (isRecord(data)) return [name, vectorColumn(data)];
  const reason = `A column must be an array, a typed array or {size, values}, but this is ${quote(data)}.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}

export function fromColumns(given: unknown): Table {
  const data = check('The columns', given, rule<object>('an object such as {age: [30, 41]}', isRecord));
  const entries = Object.entries(data);
  checkColumnCount(entries.length);
  const named = entries.map(([name, values]) => within({ column: name }, () => columnFrom(name, values)));
  for (const [name, { length }] of named) {
    const [firstName, first] = named[0];
    if (length === first.length) continue;
    const reason = `It has ${length} rows, but ${quote(firstName)} has ${first.length}. All columns must be equally long.`;
    throw new CinderError('SIZE_MISMATCH', reason, { column: name });
  }
  return Table.of(named);
}
