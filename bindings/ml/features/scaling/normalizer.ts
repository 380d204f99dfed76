import { numberIn } from '../../../base/validation.js';
import { withValues } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import { normalizeRows } from '../../../wasm/scaling.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The vector column to normalize. */
  inputCol: required(columnName),
  /** The column of unit vectors. */
  outputCol: outputName(),
  /** The norm: 1 sums magnitudes, 2 is Euclidean, and Infinity takes the largest magnitude. */
  p: withDefault(numberIn(1), 2),
};

function norm(values: readonly number[], p: number): number {
  let total = 0;
  for (const value of values) {
    const magnitude = Math.abs(value);
    if (p === Infinity) total = magnitude > total ? magnitude : total;
    else if (p === 1) total += magnitude;
    else total += p === 2 ? magnitude * magnitude : magnitude ** p;
  }
  if (p === 1 || p === Infinity) return total;
  return p === 2 ? Math.sqrt(total) : total ** (1 / p);
}

/** Scales each vector to a norm of 1. A vector whose norm is 0 stays as it is. */
export class Normalizer extends transformer({ name: 'Normalizer', params, spark: 'feature' }) {
  override vectorMap(): VectorMap {
    const { p } = this.params;
    return {
      row(vector) {
        const length = norm(vector.values, p);
        if (length === 0) return vector;
        const scaled = vector.values.map((value) => value / length);
        return withValues(vector, scaled);
      },
      // Any other norm spends its time in `pow`, which has no SIMD form.
      column: (matrix, context) =>
        p === 1 || p === 2 || p === Infinity ? normalizeRows(matrix, p, context.allocate) : undefined,
    };
  }
}
