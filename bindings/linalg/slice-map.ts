import { CinderError } from '../base/errors.js';
import { positionsOf } from '../base/safe-map.js';
import { allocate, type DenseRows, GrowingArray, type SparseRows } from '../base/typed-arrays.js';
import { DenseVector, SparseVector } from '../types/vector.js';
import type { VectorMap } from './vector-map.js';

export function missingSlot(slot: number, size: number): CinderError {
  const reason = `There is no slot ${slot} in a vector of size ${size}. Slots count from 0.`;
  return new CinderError('SIZE_MISMATCH', reason);
}

function sliceDense({ rows, size, values: all }: DenseRows, slots: Int32Array): DenseRows {
  const values = allocate(Float64Array, rows * slots.length);
  for (let row = 0, next = 0; row < rows; row++)
    for (let i = 0; i < slots.length; i++) values[next++] = all[row * size + slots[i]];
  return { rows, size: slots.length, values };
}

/** Keeps these slots, which are distinct, in this order. A sparse vector stays sparse. */
export function sliceMap(slots: readonly number[]): VectorMap {
  const highest = slots.reduce((most, slot) => Math.max(most, slot), -1);
  const positions = positionsOf(slots);
  const ascends = slots.every((slot, i) => i === 0 || slots[i - 1] < slot);
  const picked = new Float64Array(slots.length);

  /** The positions in the slice that these sparse entries fill, ascending. It leaves their values in `picked`. */
  const pick = (
    indices: ArrayLike<number>,
    values: ArrayLike<number>,
    start: number,
    end: number,
  ): number[] => {
    const filled: number[] = [];
    for (let entry = start; entry < end; entry++) {
      const position = positions.get(indices[entry]);
      if (position === undefined) continue;
      filled.push(position);
      picked[position] = values[entry];
    }
    return ascends ? filled : filled.sort((a, b) => a - b);
  };

  const sliceSparse = ({ rows, ...from }: SparseRows): SparseRows => {
    const offsets = new Uint32Array(rows + 1);
    const [indices, values] = [new GrowingArray(Int32Array), new GrowingArray(Float64Array)];
    for (let row = 0; row < rows; row++) {
      for (const position of pick(from.indices, from.values, from.offsets[row], from.offsets[row + 1])) {
        indices.push(position);
        values.push(picked[position]);
      }
      offsets[row + 1] = indices.length;
    }
    return { rows, size: slots.length, offsets, indices: indices.finish(), values: values.finish() };
  };

  return {
    outputSize: slots.length,
    row({ size, indices, values }) {
      if (highest >= size) throw missingSlot(highest, size);
      if (!indices) return new DenseVector(slots.map((slot) => values[slot]));
      const filled = pick(indices, values, 0, indices.length);
      const kept = filled.map((position) => picked[position]);
      return new SparseVector(slots.length, filled, kept);
    },
    column(matrix) {
      // Going row by row names the row in the error.
      if (highest >= matrix.size) return undefined;
      return matrix.indices ? sliceSparse(matrix) : sliceDense(matrix, Int32Array.from(slots));
    },
  };
}
