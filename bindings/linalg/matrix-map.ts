import { checkAllocation } from '../base/sizes.js';
import { DenseVector } from '../types/vector.js';
import { projectRows } from '../wasm/projection.js';
import type { VectorMap } from './vector-map.js';

/** Gives a vector's dot product with each of the `directions`, which lie end to end. */
export function matrixMap(directions: Float64Array, inputSize: number): Required<VectorMap> {
  const outputSize = directions.length / inputSize;
  return {
    inputSize,
    outputSize,
    vector({ indices, values }) {
      const products: number[] = [];
      for (let start = 0; start < directions.length; start += inputSize) {
        let total = 0;
        for (let i = 0; i < values.length; i++)
          total += values[i] * directions[start + (indices ? indices[i] : i)];
        products.push(total);
      }
      return new DenseVector(products);
    },
    rows(matrix) {
      checkAllocation('The projections', 8 * matrix.rows * outputSize, 8 * matrix.values.length);
      return projectRows(matrix, directions);
    },
  };
}
