// Gather a column from its batches. They copy all but array columns, since a batch's memory may be used again.
import { CinderError } from '../../base/errors.js';
import {
  allocate,
  type Floats,
  GrowingArray,
  kindOf,
  type NumberArray,
  type TypedArray,
} from '../../base/typed-arrays.js';
import type { Column } from '../../columns/column.js';
import { blankNulls, NumberColumn } from '../../columns/number-column.js';
import { allRows, joinValidity, MAX_OFFSET } from '../../columns/storage.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { spread } from '../../columns/vector-rows.js';
import { rowsOfSize } from '../../linalg/vector-map.js';
import { isArrayType } from '../../types/data-type.js';

/** The first batch gives an estimate of the number of entries, but one that is unlike the rest must not exhaust memory. */
const MAX_PREALLOCATED = 2 ** 26;

export interface Collector {
  /** The storage of the next rows, if it is known. A batch that was computed there need not be copied. */
  next?(rows: number): TypedArray | undefined;
  add(batch: Column): void;
  finish(): Column;
}

interface DirectCollector extends Collector {
  /** Gives false, and takes nothing, if the batch does not suit the storage. */
  add(batch: Column): boolean;
}

function copyTo(storage: NumberArray, start: number, values: NumberArray): void {
  const isThere =
    values.buffer === storage.buffer &&
    values.byteOffset === storage.byteOffset + start * storage.BYTES_PER_ELEMENT;
  if (!isThere) storage.set(values, start);
}

const storageOf = (column: Column): NumberArray | undefined =>
  column instanceof VectorColumn
    ? column.matrix.values
    : column instanceof NumberColumn
      ? column.values
      : undefined;

const isRegular = (column: Column): boolean =>
  !column.validity && !(column instanceof VectorColumn && (column.sizes ?? column.denseRows));

/** Numbers or dense vectors, in one array with room for every row. */
function flatCollector(first: Column, totalRows: number): DirectCollector {
  const size = storageOf(first)!.length / first.length;
  const storage = allocate(kindOf(storageOf(first)!), totalRows * size);
  let rows = 0;
  return {
    next: (count) => storage.subarray(rows * size, (rows + count) * size),
    add(batch) {
      const values = storageOf(batch)!;
      const isAlike =
        batch instanceof VectorColumn ? !batch.matrix.indices && batch.matrix.size === size : true;
      if (!isAlike || !isRegular(batch) || kindOf(values) !== kindOf(storage)) return false;
      copyTo(storage, rows * size, values);
      rows += batch.length;
      return true;
    },
    finish() {
      const values = rows < totalRows / 2 ? storage.slice(0, rows * size) : storage.subarray(0, rows * size);
      return first instanceof NumberColumn
        ? new NumberColumn(first.type, values)
        : new VectorColumn({ rows, size, values: values as Floats });
    },
  };
}

function sparseCollector({ matrix: first }: VectorColumn, totalRows: number): DirectCollector {
  const estimate = Math.min(MAX_PREALLOCATED, (1.25 * first.values.length * totalRows) / first.rows);
  const offsets = allocate(Uint32Array, totalRows + 1);
  const indices = new GrowingArray(Int32Array, estimate);
  const values = new GrowingArray(Float64Array, estimate);
  let rows = 0;
  return {
    add(batch) {
      const { matrix } = batch as VectorColumn;
      const base = values.length;
      if (!matrix.indices || matrix.size !== first.size || !isRegular(batch)) return false;
      if (base + matrix.values.length > MAX_OFFSET) return false;
      for (let row = 1; row <= matrix.rows; row++) offsets[++rows] = base + matrix.offsets[row];
      indices.append(matrix.indices);
      values.append(matrix.values);
      return true;
    },
    finish: () =>
      new VectorColumn({
        rows,
        size: first.size,
        offsets: offsets.subarray(0, rows + 1),
        indices: indices.finish(),
        values: values.finish(),
      }),
  };
}

/** For any column. Regular numbers and vectors go straight to their final storage; the rest is joined at the end. */
export function allocatingCollector(totalRows: number): Collector {
  let direct: DirectCollector | undefined;
  const parts: Column[] = [];
  let empty: Column | undefined;
  return {
    next: (rows) => direct?.next?.(rows),
    add(batch) {
      if (batch.length === 0) return void (empty = batch);
      if (!direct && parts.length === 0 && storageOf(batch) && isRegular(batch)) {
        const isSparse = batch instanceof VectorColumn && batch.matrix.indices;
        direct = isSparse ? sparseCollector(batch, totalRows) : flatCollector(batch, totalRows);
      }
      if (direct?.add(batch)) return;
      if (direct) parts.push(direct.finish());
      direct = undefined;
      parts.push(isArrayType(batch.type) ? batch : batch.take(allRows(batch.length)));
    },
    finish: () =>
      direct?.finish() ?? (parts.length > 1 ? parts[0].concat(parts.slice(1)) : (parts[0] ?? empty)),
  };
}

/** Fills a caller's array with doubles or with every slot of vectors. A null is NaN there. */
export function bufferCollector(
  storage: Floats,
  isVector: boolean,
  knownSize: number | undefined,
): Collector {
  let size = isVector ? knownSize : 1;
  let rows = 0;
  const validities: { length: number; validity?: Uint8Array }[] = [];
  return {
    next: (count) => (size === undefined ? undefined : storage.subarray(rows * size, (rows + count) * size)),
    add(batch) {
      const { length, validity } = batch;
      const vectors = batch instanceof VectorColumn ? batch : undefined;
      size ??= vectors!.firstSize();
      // Rows that are null before the first vector are blanked at the end, like all others.
      const [start, end] = [rows * (size ?? 0), (rows + length) * (size ?? 0)];
      if (end > storage.length) {
        const reason = `The array in into has room for ${storage.length} values, but ${rows + length} rows of ${size} need ${end}. Make it the number of rows times ${size}.`;
        throw new CinderError('SIZE_MISMATCH', reason);
      }
      if (!vectors) copyTo(storage, start, (batch as NumberColumn).values);
      else if (vectors.firstSize() !== undefined) {
        const matrix = rowsOfSize(vectors, size!);
        if (!matrix.indices) copyTo(storage, start, matrix.values);
        else spread({ ...matrix, values: matrix.values.slice() }, storage.subarray(start, end).fill(0));
      }
      validities.push({ length, validity: validity?.slice() });
      rows += length;
    },
    finish() {
      const [width, validity] = [size ?? 0, joinValidity(validities)];
      const values = storage.subarray(0, rows * width);
      if (!isVector) return new NumberColumn('double', blankNulls(values, validity), validity);
      validity?.forEach((valid, row) => valid || values.fill(NaN, row * width, (row + 1) * width));
      return new VectorColumn({ rows, size: width, values }, validity);
    },
  };
}
