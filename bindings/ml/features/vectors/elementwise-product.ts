import { CinderError } from '../../../base/errors.js';
import type { Rule } from '../../../base/validation.js';
import { scaleMap } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import { type DenseVector, frozenVector, toVector, type VectorLike } from '../../../types/vector.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required } from '../../stage/param.js';

const factors: Rule<DenseVector, VectorLike> = {
  expected: 'a vector or an array of numbers, with at least one slot',
  read(value) {
    try {
      const vector = toVector(value);
      return vector.size > 0 ? frozenVector(vector.toArray()) : undefined;
    } catch (error) {
      if (error instanceof CinderError && error.code !== 'TOO_LARGE') return undefined;
      throw error;
    }
  },
};

const params = {
  /** The vector column to multiply. */
  inputCol: required(columnName),
  /** The column of products. */
  outputCol: outputName(),
  /** The factor for each slot. */
  scalingVec: required(factors),
};

/** Multiplies each slot of a vector by a factor of its own. A sparse vector stays sparse. */
export class ElementwiseProduct extends transformer({
  name: 'ElementwiseProduct',
  params,
  spark: 'feature',
}) {
  override vectorMap(): VectorMap {
    return scaleMap(new Float64Array(this.params.scalingVec.values));
  }
}
