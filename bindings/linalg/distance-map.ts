import { allocate, type Floats, GrowingArray } from '../base/typed-arrays.js';
import { DenseVector, zeros } from '../types/vector.js';
import { distancesFromRows } from '../wasm/distances.js';
import type { DenseMap } from './vector-map.js';

/** A sparse vector's distance is found by a subtraction. If it leaves less than this share, too many digits are lost. */
const MIN_SHARE = 1e-3;

/**
 * The squared distance from each of `count` centres, which lie end to end. With `weights`, which lie as the
 * centres do, each slot's square is multiplied by its weight.
 */
export function distanceMap(centres: Float64Array, count: number, weights?: Float64Array): DenseMap {
  const size = centres.length / count;

  const square = (value: number, at: number): number =>
    (value - centres[at]) * (value - centres[at]) * (weights ? weights[at] : 1);

  /** The slots in which a 0 adds to the distance, centre by centre from `starts`. Only sparse vectors need them. */
  let occupied: Int32Array | undefined;
  let starts: Int32Array;
  let fromOrigin: Float64Array;
  const prepare = (): void => {
    const slots = new GrowingArray(Int32Array);
    [starts, fromOrigin] = [allocate(Int32Array, count + 1), allocate(Float64Array, count)];
    for (let centre = 0; centre < count; centre++) {
      for (let slot = 0; slot < size; slot++) {
        const part = square(0, centre * size + slot);
        if (part !== 0) slots.push(slot);
        fromOrigin[centre] += part;
      }
      starts[centre + 1] = slots.length;
    }
    occupied = slots.finish();
  };

  /** The part of the distance that is in the slots that a vector leaves out. */
  const unstored = (centre: number, indices: ArrayLike<number>, start: number, end: number): number => {
    let [sum, entry] = [0, start];
    for (const slot of occupied!.subarray(starts[centre], starts[centre + 1])) {
      while (entry < end && indices[entry] < slot) entry++;
      if (entry === end || indices[entry] !== slot) sum += square(0, centre * size + slot);
    }
    return sum;
  };

  /** Reads only the stored entries, and takes the other slots' part from the origin's distance. */
  const sparse = (
    indices: ArrayLike<number>,
    values: ArrayLike<number>,
    start: number,
    end: number,
    to: Floats | number[],
    at: number,
  ): void => {
    if (!occupied) prepare();
    for (let centre = 0, first = 0; centre < count; centre++, first += size) {
      let stored = 0;
      let others = fromOrigin[centre];
      for (let entry = start; entry < end && indices[entry] < size; entry++) {
        stored += square(values[entry], first + indices[entry]);
        others -= square(0, first + indices[entry]);
      }
      const isPrecise = stored + others >= fromOrigin[centre] * MIN_SHARE;
      to[at + centre] = stored + (isPrecise ? others : unstored(centre, indices, start, end));
    }
  };

  return {
    inputSize: size,
    outputSize: count,
    row({ indices, values }) {
      const result = zeros(count);
      if (indices) sparse(indices, values, 0, values.length, result, 0);
      else
        for (let centre = 0; centre < count; centre++) {
          let sum = 0;
          for (let slot = 0; slot < size; slot++) sum += square(values[slot], centre * size + slot);
          result[centre] = sum;
        }
      return new DenseVector(result);
    },
    column(matrix) {
      if (!matrix.indices)
        return { rows: matrix.rows, size: count, values: distancesFromRows(matrix, centres, weights) };
      const { rows, indices, values, offsets } = matrix;
      const all = allocate(Float64Array, rows * count);
      for (let row = 0; row < rows; row++)
        sparse(indices, values, offsets[row], offsets[row + 1], all, row * count);
      return { rows, size: count, values: all };
    },
  };
}
