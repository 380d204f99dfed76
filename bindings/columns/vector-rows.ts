// Moving vector rows between dense and sparse storage.
import { checkDenseRows } from '../base/limits.js';
import {
  allocate,
  type DenseRows,
  type Floats,
  type SparseRows,
  type VectorRows,
} from '../base/typed-arrays.js';
import { offsetsFor } from './storage.js';

/** The position in `values` of a row's first entry. */
export function rowStart(matrix: VectorRows, row: number): number {
  return matrix.indices ? matrix.offsets[row] : row * matrix.size;
}

export function forEachEntry(
  matrix: VectorRows,
  visit: (row: number, slot: number, entry: number) => void,
): void {
  for (let row = 0, entry = 0; row < matrix.rows; row++) {
    for (const first = entry, end = rowStart(matrix, row + 1); entry < end; entry++)
      visit(row, matrix.indices ? matrix.indices[entry] : entry - first, entry);
  }
}

/** Writes every slot of every row into `values`, which must be zeroed. */
export function spread<A extends Floats>(matrix: VectorRows, values: A): A {
  if (!matrix.indices) {
    values.set(matrix.values);
    return values;
  }
  const { offsets, indices, size } = matrix;
  for (let row = 0; row < matrix.rows; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      values[row * size + indices[entry]] = matrix.values[entry];
    }
  }
  return values;
}

export function toDense(matrix: VectorRows): DenseRows {
  if (!matrix.indices) return matrix;
  const { rows, size } = matrix;
  checkDenseRows(rows, size);
  return { rows, size, values: spread(matrix, allocate(Float64Array, rows * size)) };
}

/** Dense rows keep their zeros, as an entry for every slot. */
export function withIndices(matrix: VectorRows): SparseRows {
  if (matrix.indices) return matrix;
  const offsets = offsetsFor(matrix.rows, () => matrix.size);
  const indices = allocate(Int32Array, matrix.values.length);
  for (let entry = 0; entry < indices.length; entry++) indices[entry] = entry % matrix.size;
  return { ...matrix, offsets, indices };
}

/** Dense rows lose their zeros. */
export function toSparse(matrix: VectorRows): SparseRows {
  if (matrix.indices) return matrix;
  const { rows, size, values: all } = matrix;
  const offsets = offsetsFor(rows, (row) => {
    let count = 0;
    for (let i = row * size; i < (row + 1) * size; i++) count += Number(all[i] !== 0);
    return count;
  });
  const indices = allocate(Int32Array, offsets[rows]);
  const values = allocate(Float64Array, offsets[rows]);
  for (let row = 0, entry = 0; row < rows; row++) {
    for (let slot = 0; slot < size; slot++) {
      if (all[row * size + slot] === 0) continue;
      indices[entry] = slot;
      values[entry++] = all[row * size + slot];
    }
  }
  return { rows, size, offsets, indices, values };
}
