import { mapRows } from '../base/errors.js';
import { checkAllocation } from '../base/limits.js';
import { allocate } from '../base/typed-arrays.js';
import { type Cell, type DataType, elementType, isArrayType } from '../types/data-type.js';
import { conversionTo, wrongCell } from '../types/js-values.js';
import type { Vector } from '../types/vector.js';
import { ArrayColumn } from './array-column.js';
import type { Column } from './column.js';
import { BigintColumn, NumberColumn, storageFor } from './number-column.js';
import { offsetsFor } from './storage.js';
import { StringColumn } from './string-column.js';
import { VectorColumn } from './vector-column.js';

function buildVectors(vectors: readonly (Vector | null)[], validity: Uint8Array): VectorColumn {
  const rows = vectors.length;
  const size = vectors.find((vector) => vector !== null)?.size ?? 0;
  if (vectors.every((vector) => vector === null || (!vector.indices && vector.size === size))) {
    // A null takes as much room as a vector.
    if (validity.includes(0)) checkAllocation(`${rows} dense vectors of size ${size}`, 8 * rows * size);
    const values = allocate(Float64Array, rows * size);
    vectors.forEach((vector, row) => vector && values.set(vector.values, row * size));
    return new VectorColumn({ rows, size, values }, validity);
  }
  // A dense row keeps its zeros, since Spark computes on them: 0 × NaN is NaN only where the 0 is stored.
  const offsets = offsetsFor(rows, (row) => vectors[row]?.values.length ?? 0);
  const indices = allocate(Int32Array, offsets[rows]);
  const values = allocate(Float64Array, offsets[rows]);
  const sizes = new Int32Array(rows);
  const denseRows = new Uint8Array(rows);
  vectors.forEach((vector, row) => {
    if (vector === null) return;
    sizes[row] = vector.size;
    denseRows[row] = Number(!vector.indices);
    for (let i = 0, entry = offsets[row]; i < vector.values.length; i++, entry++) {
      indices[entry] = vector.indices ? vector.indices[i] : i;
      values[entry] = vector.values[i];
    }
  });
  return new VectorColumn({ rows, size, offsets, indices, values }, validity, sizes, denseRows);
}

function buildArrays(
  itemType: DataType,
  arrays: readonly (Cell[] | null)[],
  validity: Uint8Array,
): ArrayColumn {
  const offsets = offsetsFor(arrays.length, (row) => arrays[row]?.length ?? 0);
  const items: Cell[] = [];
  for (const array of arrays) for (const item of array ?? []) items.push(item);
  return new ArrayColumn(buildColumn(itemType, items), offsets, validity);
}

/** A column of cells that are known to be of `type`. It may keep the array. */
export function buildColumn(type: DataType, cells: readonly Cell[]): Column {
  if (type === 'string') return StringColumn.fromStrings(cells as (string | null)[]);
  const validity = new Uint8Array(cells.length);
  for (let row = 0; row < cells.length; row++) validity[row] = Number(cells[row] !== null);
  if (type === 'vector') return buildVectors(cells as (Vector | null)[], validity);
  if (isArrayType(type)) return buildArrays(elementType(type), cells as (Cell[] | null)[], validity);
  if (type === 'bigint') {
    const wholes = new BigInt64Array(cells.length);
    for (let row = 0; row < cells.length; row++) wholes[row] = BigInt((cells[row] ?? 0) as number | bigint);
    return new BigintColumn(wholes, validity);
  }
  const values = new (storageFor(type))(cells.length);
  for (let row = 0; row < cells.length; row++) values[row] = Number(cells[row]);
  return new NumberColumn(type, values, validity);
}

function stringColumn(values: ArrayLike<unknown>): Column | undefined {
  const strings = Array.prototype.slice.call(values);
  for (let row = 0; row < strings.length; row++) {
    if (typeof strings[row] === 'string') continue;
    if ((strings[row] ?? null) !== null) return undefined;
    strings[row] = null;
  }
  return StringColumn.fromStrings(strings);
}

function doubleColumn(values: ArrayLike<unknown>): Column | undefined {
  const doubles = allocate(Float64Array, values.length);
  const validity = allocate(Uint8Array, values.length).fill(1);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === 'number') doubles[row] = value;
    else if (value === null || value === undefined) validity[row] = 0;
    else return undefined;
  }
  return new NumberColumn('double', doubles, validity);
}

/** The usual columns, of nothing but strings or numbers beside nulls, in one pass. Any other gives `undefined`. */
export function plainColumn(values: ArrayLike<unknown>, type?: DataType): Column | undefined {
  let first = 0;
  while (first < values.length && (values[first] ?? null) === null) first++;
  const kind = typeof values[first];
  if (kind === 'string' && (type ?? 'string') === 'string') return stringColumn(values);
  return kind === 'number' && (type ?? 'double') === 'double' ? doubleColumn(values) : undefined;
}

/** A column of a user's values, each checked against `type`. `undefined` counts as null. */
export function convertColumn(
  type: DataType,
  values: ArrayLike<unknown>,
  convert = conversionTo(type),
): Column {
  const cells = mapRows(values, (value) => {
    const cell = value === null || value === undefined ? null : convert(value);
    if (cell === undefined) throw wrongCell(value, type);
    return cell;
  });
  return buildColumn(type, cells);
}
