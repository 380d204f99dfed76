// Squared distances from centres. Every sum runs slot by slot, as Spark's do, however a vector is stored.
import { allocate, GrowingArray } from '../base/typed-arrays.js';
import { DenseVector, zeros } from '../types/vector.js';
import { distancesFromRows } from '../wasm/distances.js';
import type { DenseMap, Entries } from './vector-map.js';

export interface DistanceMap extends DenseMap {
  /** The distance from one centre of the sparse vector whose entries go from `start` to `end`. */
  sparse(centre: number, entries: Entries, start: number, end: number): number;
}

/**
 * The squared distance from each of `count` centres, which lie end to end. With `variances`, which lie as the
 * centres do, each slot's square is divided by its variance.
 */
export function distanceMap(centres: Float64Array, count: number, variances?: Float64Array): DistanceMap {
  const size = centres.length / count;

  const square = (value: number, at: number): number => {
    const gap = value - centres[at];
    return variances ? (gap * gap) / variances[at] : gap * gap;
  };

  /** For each centre, the slots in which a 0 adds to the distance. Only sparse vectors need them. */
  const occupied: Int32Array[] = [];
  const occupiedSlots = (first: number): Int32Array => {
    const slots = new GrowingArray(Int32Array);
    for (let slot = 0; slot < size; slot++) if (square(0, first + slot) !== 0) slots.push(slot);
    return slots.finish();
  };

  const sparse: DistanceMap['sparse'] = (centre, { indices, values }, start, end) => {
    const first = centre * size;
    const slots = (occupied[centre] ??= occupiedSlots(first));
    let sum = 0;
    for (let entry = start, next = 0; ; entry++) {
      const slot = entry < end ? indices![entry] : size;
      for (; next < slots.length && slots[next] <= slot; next++)
        if (slots[next] < slot) sum += square(0, first + slots[next]);
      if (slot >= size) return sum;
      sum += square(values[entry], first + slot);
    }
  };

  return {
    inputSize: size,
    outputSize: count,
    sparse,
    row(vector) {
      const { indices, values } = vector;
      const result = zeros(count);
      for (let centre = 0; centre < count; centre++) {
        let sum = 0;
        if (indices) sum = sparse(centre, vector, 0, values.length);
        else for (let slot = 0; slot < size; slot++) sum += square(values[slot], centre * size + slot);
        result[centre] = sum;
      }
      return new DenseVector(result);
    },
    column(matrix) {
      const { rows } = matrix;
      if (!matrix.indices)
        return { rows, size: count, values: distancesFromRows(matrix, centres, variances) };
      const values = allocate(Float64Array, rows * count);
      for (let row = 0, at = 0; row < rows; row++) {
        for (let centre = 0; centre < count; centre++)
          values[at++] = sparse(centre, matrix, matrix.offsets[row], matrix.offsets[row + 1]);
      }
      return { rows, size: count, values };
    },
  };
}
