import type { Vector } from '../../types/vector.js';
import { projectRows } from '../../wasm/projection.js';
import type { Scores } from './scores.js';

function dot({ indices, values }: Vector, weights: Float64Array, start: number): number {
  let sum = 0;
  if (indices) for (let i = 0; i < values.length; i++) sum += values[i] * weights[start + indices[i]];
  else for (let i = 0; i < values.length; i++) sum += values[i] * weights[start + i];
  return sum;
}

function dotOfNonZero({ indices, values }: Vector, weights: Float64Array, start: number): number {
  return values.reduce((sum, value, i) => {
    const weight = weights[start + (indices ? indices[i] : i)];
    return weight === 0 ? sum : sum + value * weight;
  }, 0);
}

/**
 * Each offset plus the dot product with its row of `weights`. Where Spark keeps the weights sparse, it never
 * reads a slot whose weight is 0, so NaN there does no harm.
 */
export function linearScores(weights: Float64Array, offsets: Float64Array, isSparse = false): Scores {
  const width = offsets.length;
  const inputSize = weights.length / width;
  const result = new Float64Array(width);
  return {
    inputSize,
    width,
    vector(vector) {
      for (let i = 0; i < width; i++) {
        const sum = dot(vector, weights, i * inputSize);
        result[i] =
          offsets[i] + (isSparse && sum !== sum ? dotOfNonZero(vector, weights, i * inputSize) : sum);
      }
      return result;
    },
    rows(matrix) {
      const { values } = projectRows(matrix, weights);
      if (isSparse && values.includes(NaN)) return undefined;
      for (let start = 0; start < values.length; start += width)
        for (let i = 0; i < width; i++) values[start + i] += offsets[i];
      return values;
    },
  };
}

/** Says what is wrong unless `values` is `rows` rows of one size, with at least one of each. */
export function notRows(name: string, values: Float64Array, rows: number): string | false {
  const isWhole = values.length > 0 && values.length % rows === 0;
  return !isWhole && `The ${values.length} values of ${name} do not make ${rows} rows of one size.`;
}
