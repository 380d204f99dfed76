import { checkAllocation } from '../base/limits.js';
import { DenseVector, type Vector } from '../types/vector.js';
import { projectRows } from '../wasm/projection.js';
import type { DenseMap } from './vector-map.js';

/** Each offset plus the vector's dot product with its row of `weights`. */
export function dotProducts(
  { size, indices, values }: Vector,
  weights: Float64Array,
  offsets: Float64Array,
): DenseVector {
  const products = new Array<number>(offsets.length);
  for (let row = 0, start = 0; row < offsets.length; row++, start += size) {
    let sum = 0;
    if (indices) for (let i = 0; i < values.length; i++) sum += values[i] * weights[start + indices[i]];
    else for (let i = 0; i < values.length; i++) sum += values[i] * weights[start + i];
    products[row] = offsets[row] + sum;
  }
  return new DenseVector(products);
}

/** Multiplies by a matrix whose rows lie end to end, and adds an offset for each row. */
export function dotMap(weights: Float64Array, outputSize: number, given?: Float64Array): DenseMap {
  const offsets = given ?? new Float64Array(outputSize);
  return {
    inputSize: weights.length / outputSize,
    outputSize,
    operation: { kind: 'dot', weights, offsets },
    row: (vector) => dotProducts(vector, weights, offsets),
    column(matrix, context) {
      checkAllocation('The projections', 8 * matrix.rows * outputSize, 8 * matrix.values.length);
      const products = projectRows(matrix, weights, context.allocate);
      const { values } = products;
      for (let start = 0; given && start < values.length; start += outputSize)
        for (let i = 0; i < outputSize; i++) values[start + i] += offsets[i];
      return products;
    },
  };
}
