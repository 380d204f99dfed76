// Columns are already laid out much like Arrow's, so a batch is made from their arrays and not cell by cell.
import * as arrow from '@uwdata/flechette';
import { MAX_INT } from '../../base/limits.js';
import { allocate, tooLarge, type TypedArray } from '../../base/typed-arrays.js';
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import { BigintColumn, NumberColumn } from '../../columns/number-column.js';
import { offsetsFor } from '../../columns/storage.js';
import { StringColumn } from '../../columns/string-column.js';
import { VectorColumn } from '../../columns/vector-column.js';
import {
  digitsOf,
  elementType,
  isArrayType,
  isDecimal,
  type ScalarType,
  type SqlType,
} from '../../types/data-type.js';
import { DAY_MILLISECONDS } from '../../types/js-values.js';
import { microsOf } from '../columnar/binary-file.js';
import { unscalerFor } from '../decimal-cells.js';
import { DENSE, SPARSE } from '../structs.js';

const SCALARS: Record<ScalarType, () => arrow.DataType> = {
  double: arrow.float64,
  float: arrow.float32,
  int: arrow.int32,
  bigint: arrow.int64,
  boolean: arrow.bool,
  string: arrow.utf8,
  date: arrow.dateDay,
  timestamp: () => arrow.timestamp(arrow.TimeUnit.MICROSECOND, 'UTC'),
};

function listType(item: arrow.DataType, hasNulls: boolean): arrow.DataType {
  return arrow.list(arrow.field('element', item, hasNulls));
}

/** A vector is the struct that Spark stores it as. */
export function arrowType(type: SqlType): arrow.DataType {
  if (isDecimal(type)) {
    const [whole, scale] = digitsOf(type);
    return arrow.decimal128(whole + scale, scale);
  }
  if (isArrayType(type)) return listType(arrowType(elementType(type)), true);
  if (type !== 'vector') return SCALARS[type as ScalarType]();
  return arrow.struct([
    arrow.field('type', arrow.int8(), false),
    arrow.field('size', arrow.int32()),
    arrow.field('indices', listType(arrow.int32(), false)),
    arrow.field('values', listType(arrow.float64(), false)),
  ]);
}

function toBitmap(flags: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let row = 0; row < flags.length; row++) if (flags[row] !== 0) bits[row >> 3] |= 1 << (row & 7);
  return bits;
}

function signedOffsets(offsets: Uint32Array): Int32Array {
  if (offsets[offsets.length - 1] > MAX_INT) throw tooLarge(offsets[offsets.length - 1]);
  return new Int32Array(offsets.buffer, offsets.byteOffset, offsets.length);
}

function vectorMembers(column: VectorColumn): Column[] {
  const { matrix, length, validity } = column;
  const offsets = matrix.indices ? matrix.offsets : offsetsFor(length, () => matrix.size);
  const types = new Int8Array(length).map((_, row) =>
    matrix.indices && !column.denseRows?.[row] ? SPARSE : DENSE,
  );
  const ifSparse = Uint8Array.from(types, (type, row) => Number(type === SPARSE && !column.isNull(row)));
  const indices = new NumberColumn('int', matrix.indices ?? new Int32Array(0));
  return [
    new NumberColumn('int', types),
    new NumberColumn('int', column.sizes ?? new Int32Array(length).fill(matrix.size), ifSparse),
    new ArrayColumn(indices, matrix.indices ? offsets : new Uint32Array(length + 1), ifSparse),
    new ArrayColumn(new NumberColumn('double', matrix.values), offsets, validity),
  ];
}

/** A column has a separator byte after each string, and Arrow has none. */
function textBuffers(column: StringColumn): { values: Uint8Array; offsets: Int32Array } {
  const { bytes, offsets } = column.utf8();
  const values = allocate(Uint8Array, offsets[column.length] - column.length);
  for (let row = 0; row < column.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1] - 1; at++) values[at - row] = bytes[at];
  }
  return { values, offsets: signedOffsets(offsets.map((offset, row) => offset - row)) };
}

function numberValues(column: NumberColumn, type: arrow.DataType): TypedArray {
  const { values } = column;
  if (column.type === 'boolean') return toBitmap(values);
  if (column.type === 'date') return Int32Array.from(values, (value) => Math.floor(value / DAY_MILLISECONDS));
  if (column.type === 'timestamp')
    return BigInt64Array.from(values, (value, row) => (column.isNull(row) ? 0n : microsOf(value)));
  const Kind = (type as arrow.FloatType).values as Float64ArrayConstructor;
  return values instanceof Kind ? values : new Kind(values);
}

/** The low and the high 64 bits of each unscaled value. */
function decimalValues(column: Column, { precision, scale }: arrow.DecimalType): BigInt64Array {
  const unscale = unscalerFor(`decimal(${precision},${scale})`);
  const halves = allocate(BigInt64Array, 2 * column.length);
  for (let row = 0; row < column.length; row++) {
    if (column.isNull(row)) continue;
    const digits = BigInt(unscale(column.valueAt(row))!);
    halves[2 * row] = digits;
    halves[2 * row + 1] = digits >> 64n;
  }
  return halves;
}

function buffersOf(column: Column, type: arrow.DataType): object {
  if (type.typeId === arrow.Type.Decimal) return { values: decimalValues(column, type) };
  const batchesOf = (members: Column[]): arrow.Batch<unknown>[] =>
    members.map((member, i) => batchOf(member, (type as arrow.StructType).children[i].type));
  if (column instanceof VectorColumn) return { children: batchesOf(vectorMembers(column)) };
  if (column instanceof ArrayColumn)
    return { offsets: signedOffsets(column.offsets), children: batchesOf([column.items]) };
  if (column instanceof StringColumn) return textBuffers(column);
  return {
    values: column instanceof BigintColumn ? column.values : numberValues(column as NumberColumn, type),
  };
}

/** A batch that can be encoded, but not read from. */
export function batchOf(column: Column, type: arrow.DataType): arrow.Batch<unknown> {
  const { length, validity = new Uint8Array(0) } = column;
  const nullCount = validity.reduce((nulls, isValid) => nulls + Number(!isValid), 0);
  return new arrow.Batch({
    length,
    nullCount,
    type,
    validity: toBitmap(validity),
    ...buffersOf(column, type),
  });
}
