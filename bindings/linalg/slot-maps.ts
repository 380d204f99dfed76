// Maps that treat each slot of a vector alone: the arithmetic of every scaler.
import { checkAllocation } from '../base/limits.js';
import { allocate, type SparseRows } from '../base/typed-arrays.js';
import { offsetsFor } from '../columns/storage.js';
import { toDense } from '../columns/vector-rows.js';
import { DenseVector, SparseVector, type Vector } from '../types/vector.js';
import { type Affine, affineRows, scaleRows } from '../wasm/scaling.js';
import type { VectorMap } from './vector-map.js';

/** A vector with the same stored slots and other values. */
export function withValues(vector: Vector, values: readonly number[]): Vector {
  return vector.indices ? new SparseVector(vector.size, vector.indices, values) : new DenseVector(values);
}

export function scaleVector(vector: Vector, factors: Float64Array): Vector {
  const { indices, values } = vector;
  const scaled = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) scaled[i] = values[i] * factors[indices ? indices[i] : i];
  return withValues(vector, scaled);
}

/** Multiplies each slot by its factor. A sparse vector stays sparse. */
export function scaleMap(factors: Float64Array): VectorMap {
  return {
    inputSize: factors.length,
    operation: { kind: 'scale', factors },
    row: (vector) => scaleVector(vector, factors),
    column: (matrix, context) => scaleRows(matrix, factors, context.allocate),
  };
}

function affineValue({ shift, scale, offset, pinsConstants }: Affine, x: number, slot: number): number {
  if (pinsConstants && scale[slot] === 0 && !Number.isNaN(x)) return offset[slot];
  return (x - shift[slot]) * scale[slot] + offset[slot];
}

/** The affine map of every slot, stored or not. */
export function affineVector(vector: Vector, affine: Affine): DenseVector {
  const values = vector.toArray();
  for (let slot = 0; slot < values.length; slot++) values[slot] = affineValue(affine, values[slot], slot);
  return new DenseVector(values);
}

/** Calls `visit` for each slot that is in either ascending list, with its position in `own` or else -1. */
function mergeSlots(
  own: ArrayLike<number>,
  start: number,
  end: number,
  extra: readonly number[],
  visit: (slot: number, entry: number) => void,
): void {
  let next = 0;
  for (let entry = start; entry < end; entry++) {
    for (; next < extra.length && extra[next] <= own[entry]; next++)
      if (extra[next] < own[entry]) visit(extra[next], -1);
    visit(own[entry], entry);
  }
  for (; next < extra.length; next++) visit(extra[next], -1);
}

/** The same rows, with a zero stored in each of `slots` that held nothing. */
function storeZeros(
  matrix: SparseRows,
  slots: readonly number[],
  isListed: (slot: number) => boolean,
): SparseRows {
  if (slots.length === 0) return matrix;
  checkAllocation('The slots in which a zero does not stay zero', 12 * matrix.rows * slots.length);
  const offsets = offsetsFor(matrix.rows, (row) => {
    let count = slots.length;
    for (let entry = matrix.offsets[row]; entry < matrix.offsets[row + 1]; entry++)
      if (!isListed(matrix.indices[entry])) count++;
    return count;
  });
  const indices = allocate(Int32Array, offsets[matrix.rows]);
  const values = allocate(Float64Array, indices.length);
  let next = 0;
  const store = (slot: number, entry: number): void => {
    indices[next] = slot;
    values[next++] = entry < 0 ? 0 : matrix.values[entry];
  };
  for (let row = 0; row < matrix.rows; row++)
    mergeSlots(matrix.indices, matrix.offsets[row], matrix.offsets[row + 1], slots, store);
  return { ...matrix, offsets, indices, values };
}

/**
 * Shifts, scales and offsets each slot. A sparse vector stays sparse if zero maps to zero in most slots,
 * unless `alwaysDense` is set.
 */
export function affineMap(affine: Affine, alwaysDense = false): VectorMap {
  const { scale } = affine;
  const movesZero = (slot: number): boolean => affineValue(affine, 0, slot) !== 0;
  const movedZeros: number[] = [];
  let densifies = alwaysDense;
  for (let slot = 0; slot < scale.length && !densifies; slot++)
    if (movesZero(slot)) densifies = movedZeros.push(slot) > scale.length / 2;

  return {
    inputSize: scale.length,
    operation: { kind: 'affine', affine },
    row(vector) {
      if (!vector.indices || densifies) return affineVector(vector, affine);
      const [indices, values]: number[][] = [[], []];
      mergeSlots(vector.indices, 0, vector.indices.length, movedZeros, (slot, entry) => {
        indices.push(slot);
        values.push(affineValue(affine, entry < 0 ? 0 : vector.values[entry], slot));
      });
      return new SparseVector(vector.size, indices, values);
    },
    column: (matrix, context) =>
      affineRows(
        !matrix.indices || densifies ? toDense(matrix) : storeZeros(matrix, movedZeros, movesZero),
        affine,
        context.allocate,
      ),
  };
}

/** An array of one value. Use -0 for no offset: adding 0 would lose the sign of a zero. */
export function filled(size: number, value: number): Float64Array {
  return allocate(Float64Array, size).fill(value);
}
