import { distancesFromRows } from '../wasm/distances.js';
import { allocate } from '../wasm/arrays.js';
import type { Floats } from '../wasm/layouts.js';
import type { Scores } from './scores.js';

/** A sparse vector's distance is found by a subtraction. If it leaves less than this share, too many digits are lost. */
const LEAST_SHARE = 1e-3;

/**
 * The squared distance from each of `count` centres, which lie end to end. With `weights`, which lie as the
 * centres do, each slot's square is multiplied by its weight.
 */
export function distanceScores(centres: Float64Array, count: number, weights?: Float64Array): Scores {
  const size = centres.length / count;
  const result = new Float64Array(count);
  const square = (value: number, at: number): number =>
    (value - centres[at]) * (value - centres[at]) * (weights ? weights[at] : 1);

  /** Visits every slot. */
  const whole = (
    first: number,
    indices: ArrayLike<number>,
    values: ArrayLike<number>,
    entry: number,
    end: number,
  ): number => {
    let sum = 0;
    for (let slot = 0; slot < size; slot++)
      sum += square(entry < end && indices[entry] === slot ? values[entry++] : 0, first + slot);
    return sum;
  };
  const fromOrigin = result.map((_, centre) => whole(centre * size, [], [], 0, 0));

  /** Corrects the origin's distances for the stored entries alone. */
  const sparse = (
    indices: ArrayLike<number>,
    values: ArrayLike<number>,
    start: number,
    end: number,
    to: Floats,
    at: number,
  ): void => {
    for (let centre = 0, first = 0; centre < count; centre++, first += size) {
      let sum = fromOrigin[centre];
      for (let entry = start; entry < end && indices[entry] < size; entry++)
        sum += square(values[entry], first + indices[entry]) - square(0, first + indices[entry]);
      to[at + centre] =
        sum >= fromOrigin[centre] * LEAST_SHARE ? sum : whole(first, indices, values, start, end);
    }
  };

  return {
    inputSize: size,
    width: count,
    vector({ indices, values }) {
      if (indices) sparse(indices, values, 0, values.length, result, 0);
      else
        for (let centre = 0; centre < count; centre++) {
          let sum = 0;
          for (let slot = 0; slot < size; slot++) sum += square(values[slot], centre * size + slot);
          result[centre] = sum;
        }
      return result;
    },
    rows(matrix) {
      if (!matrix.indices) return distancesFromRows(matrix, centres, weights);
      const { rows, indices, values, offsets } = matrix;
      const all = allocate(Float64Array, rows * count);
      for (let row = 0; row < rows; row++)
        sparse(indices, values, offsets[row], offsets[row + 1], all, row * count);
      return all;
    },
  };
}
