// Every product of an entry of one vector with an entry of another, for one row and for whole columns.
import { checkDenseSize, checkProducts } from '../base/limits.js';
import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { offsetsFor } from '../columns/storage.js';
import { rowStart } from '../columns/vector-rows.js';
import { DenseVector, SparseVector, type Vector, zeros } from '../types/vector.js';

/** The right vector's slot varies fastest. The result is dense if both are. */
export function crossVectors(left: Vector, right: Vector): Vector {
  const count = left.values.length * right.values.length;
  checkProducts(count, (left.indices ?? right.indices) !== undefined);
  const values = zeros(count);
  const indices = (left.indices ?? right.indices) && zeros(values.length);
  for (let i = 0, to = 0; i < left.values.length; i++) {
    const base = (left.indices ? left.indices[i] : i) * right.size;
    for (let j = 0; j < right.values.length; j++, to++) {
      values[to] = left.values[i] * right.values[j];
      if (indices) indices[to] = base + (right.indices ? right.indices[j] : j);
    }
  }
  return indices ? new SparseVector(left.size * right.size, indices, values) : new DenseVector(values);
}

export function crossRows(left: VectorRows, right: VectorRows): VectorRows {
  const { rows } = left;
  const size = left.size * right.size;
  const lengthIn = (matrix: VectorRows, row: number): number =>
    rowStart(matrix, row + 1) - rowStart(matrix, row);
  const countAt = (row: number): number => lengthIn(left, row) * lengthIn(right, row);
  const isSparse = (left.indices ?? right.indices) !== undefined;
  let count = isSparse ? 0 : rows * size;
  if (isSparse) for (let row = 0; row < rows; row++) count += countAt(row);
  else checkDenseSize(size);
  checkProducts(count, isSparse);
  const offsets = isSparse ? offsetsFor(rows, countAt) : undefined;
  const values = allocate(Float64Array, count);
  const indices = offsets && allocate(Int32Array, values.length);
  const [leftValues, rightValues] = [left.values, right.values];
  for (let row = 0, i = 0, to = 0; row < rows; row++) {
    const start = rowStart(right, row);
    const end = rowStart(right, row + 1);
    for (const first = i, last = rowStart(left, row + 1); i < last; i++) {
      const factor = leftValues[i];
      if (indices) {
        const base = (left.indices ? left.indices[i] : i - first) * right.size;
        for (let j = start; j < end; j++)
          indices[to + j - start] = base + (right.indices ? right.indices[j] : j - start);
      }
      for (let j = start; j < end; j++) values[to++] = factor * rightValues[j];
    }
  }
  return indices ? { rows, size, offsets, indices, values } : { rows, size, values };
}
