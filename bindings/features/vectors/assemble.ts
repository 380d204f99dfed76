// Lays numbers and vectors side by side, for one row and for whole columns.
import { NumberColumn } from '../../data/number-column.js';
import { offsetsFor } from '../../data/storage.js';
import { VectorColumn } from '../../data/vector-column.js';
import { rowStart, toDense } from '../../data/vector-rows.js';
import { DenseVector, isBetterSparse, SparseVector, type Vector, zeros } from '../../data/vector.js';
import { allocate, type NumberArray } from '../../wasm/arrays.js';
import { assembleRows } from '../../wasm/assembling.js';
import type { SparseRows, VectorRows } from '../../wasm/layouts.js';

/** The result is sparse if an input is and that is the smaller, and otherwise dense. */
export function assembleCells(parts: readonly (number | Vector)[]): Vector {
  let size = 0;
  let stored = 0;
  for (const part of parts) {
    size += typeof part === 'number' ? 1 : part.size;
    stored += typeof part === 'number' ? 1 : part.values.length;
  }
  const indices: number[] | undefined = isBetterSparse(stored, size) ? [] : undefined;
  const values = indices ? [] : zeros(size);
  const put = (slot: number, value: number): void => {
    if (value !== 0) values[indices ? indices.push(slot) - 1 : slot] = value;
  };
  let start = 0;
  for (const part of parts) {
    if (typeof part === 'number') {
      put(start++, part);
      continue;
    }
    for (let i = 0; i < part.values.length; i++)
      put(start + (part.indices ? part.indices[i] : i), part.values[i]);
    start += part.size;
  }
  return indices ? new SparseVector(size, indices, values) : new DenseVector(values);
}

function assembleSparse(parts: readonly VectorRows[], rows: number, size: number): SparseRows {
  const next = new Uint32Array(rows);
  for (const part of parts) {
    for (let row = 0, entry = 0; row < rows; row++) {
      for (const end = rowStart(part, row + 1); entry < end; entry++)
        next[row] += Number(part.values[entry] !== 0);
    }
  }
  const offsets = offsetsFor(rows, (row) => next[row]);
  next.set(offsets.subarray(0, rows));
  const indices = allocate(Int32Array, offsets[rows]);
  const values = allocate(Float64Array, offsets[rows]);
  let start = 0;
  for (const part of parts) {
    for (let row = 0, entry = 0; row < rows; row++) {
      for (const first = entry, end = rowStart(part, row + 1); entry < end; entry++) {
        if (part.values[entry] === 0) continue;
        indices[next[row]] = start + (part.indices ? part.indices[entry] : entry - first);
        values[next[row]++] = part.values[entry];
      }
    }
    start += part.size;
  }
  return { rows, size, offsets, indices, values };
}

/**
 * `assembleCells` for columns, whose vectors must each be of one size and never null. A null number
 * becomes NaN, and `anyNaN` tells whether any number column had either.
 */
export function assembleColumns(columns: readonly (NumberColumn | VectorColumn)[]): {
  column: VectorColumn;
  anyNaN: boolean;
} {
  const rows = columns[0].length;
  const parts = columns.map((column): NumberArray | VectorRows => {
    if (column instanceof NumberColumn) return column.validity ? column.toDoubles() : column.values;
    return column.matrix;
  });
  const size = parts.reduce((total, part) => total + ('size' in part ? part.size : 1), 0);
  const stored = parts.reduce((total, part) => total + ('size' in part ? part.values : part).length, 0);
  if (!isBetterSparse(stored, rows * size, rows)) {
    const { matrix, anyNaN } = assembleRows(
      parts.map((part) => ('size' in part ? toDense(part) : part)),
      rows,
    );
    return { column: new VectorColumn(matrix), anyNaN };
  }
  const matrices = parts.map((part) =>
    'size' in part ? part : { rows, size: 1, values: new Float64Array(part) },
  );
  const anyNaN = parts.some((part) => !('size' in part) && part.includes(NaN));
  return { column: new VectorColumn(assembleSparse(matrices, rows, size)), anyNaN };
}
