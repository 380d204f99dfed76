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

/** Finds the chosen slots among a sparse vector's entries, at a cost that does not depend on its size. */
class SparseSlicer {
  private readonly positions: ReadonlyMap<number, number>;
  private readonly ascends: boolean;
  /** The value that the last vector had for each position that `pick` gave. */
  readonly picked: Float64Array;

  constructor(slots: readonly number[]) {
    this.positions = positionsOf(slots);
    this.ascends = slots.every((slot, i) => i === 0 || slots[i - 1] < slot);
    this.picked = new Float64Array(slots.length);
  }

  /** The positions in the slice that these entries fill, ascending. */
  pick(indices: ArrayLike<number>, values: ArrayLike<number>, start: number, end: number): number[] {
    const filled: number[] = [];
    for (let entry = start; entry < end; entry++) {
      const position = this.positions.get(indices[entry]);
      if (position === undefined) continue;
      filled.push(position);
      this.picked[position] = values[entry];
    }
    return this.ascends ? filled : filled.sort((a, b) => a - b);
  }

  rows(matrix: SparseRows): SparseRows {
    const offsets = new Uint32Array(matrix.rows + 1);
    const indices = new GrowingArray(Int32Array);
    const values = new GrowingArray(Float64Array);
    for (let row = 0; row < matrix.rows; row++) {
      const [start, end] = [matrix.offsets[row], matrix.offsets[row + 1]];
      for (const position of this.pick(matrix.indices, matrix.values, start, end)) {
        indices.push(position);
        values.push(this.picked[position]);
      }
      offsets[row + 1] = indices.length;
    }
    return {
      rows: matrix.rows,
      size: this.picked.length,
      offsets,
      indices: indices.finish(),
      values: values.finish(),
    };
  }
}

/** Keeps these slots, which are distinct, in this order. A sparse vector stays sparse. */
export function sliceMap(slots: readonly number[]): VectorMap {
  const highest = slots.reduce((most, slot) => Math.max(most, slot), -1);
  const slicer = new SparseSlicer(slots);
  return {
    outputSize: slots.length,
    row({ size, indices, values }) {
      if (highest >= size) throw missingSlot(highest, size);
      if (!indices) return new DenseVector(slots.map((slot) => values[slot]));
      const filled = slicer.pick(indices, values, 0, indices.length);
      const picked = filled.map((position) => slicer.picked[position]);
      return new SparseVector(slots.length, filled, picked);
    },
    column(matrix) {
      // Going row by row names the row in the error.
      if (highest >= matrix.size) return undefined;
      return matrix.indices ? slicer.rows(matrix) : sliceDense(matrix, Int32Array.from(slots));
    },
  };
}
