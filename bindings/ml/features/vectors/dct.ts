import { CinderError } from '../../../base/errors.js';
import { checkAllocation, checkDenseSize } from '../../../base/limits.js';
import { flag } from '../../../base/validation.js';
import { toDense } from '../../../columns/vector-rows.js';
import { cosineMatrix, cosinePlan, isPowerOfTwo, pointsFor } from '../../../linalg/cosine-plan.js';
import { dotMap } from '../../../linalg/dot-map.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import { copyRange, DenseVector } from '../../../types/vector.js';
import { cosineRows } from '../../../wasm/cosine-transform.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The vector column to transform. */
  inputCol: required(columnName),
  /** The column of transformed vectors, which are dense. */
  outputCol: outputName(),
  /** Whether to go from frequencies back to values, which is DCT-III. */
  inverse: withDefault(flag, false),
};

/** Beyond this, the tables do not fit in WebAssembly's memory. */
const MAX_SIZE = 2 ** 24;
/** Rows of a few different sizes may alternate without their tables being made anew. */
const CACHED_SLOTS = 2 ** 16;
/** What the tables take for each point of the Fourier transform, of which there may be four to a slot. */
const BYTES_PER_POINT = 128;

function mapForSize(size: number, inverse: boolean): VectorMap {
  if (size === 0)
    throw new CinderError('EMPTY_INPUT', 'The vector has size 0, so there is nothing to transform.');
  if (size > MAX_SIZE) {
    const reason = `The vector has size ${size}, and the most is ${MAX_SIZE}. Cut it into parts, as VectorSlicer does.`;
    throw new CinderError('TOO_LARGE', reason);
  }
  checkDenseSize(size);
  checkAllocation(`The tables for size ${size}`, pointsFor(size) * BYTES_PER_POINT);
  // Up to these sizes, multiplying by the matrix takes less work than the Fourier transforms do.
  if (size <= (isPowerOfTwo(size) ? 16 : 128)) return dotMap(cosineMatrix(size, inverse), size);
  const plan = cosinePlan(size, inverse);
  return {
    row(vector) {
      const row = { rows: 1, size, values: new Float64Array(vector.toArray()) };
      return new DenseVector(copyRange(cosineRows(row, plan).values));
    },
    column: (matrix) => cosineRows(toDense(matrix), plan),
  };
}

/** The discrete cosine transform (DCT-II) of each vector, scaled so that it keeps the vector's length. */
export class DCT extends transformer({ name: 'DCT', params, spark: 'feature' }) {
  override vectorMap(): VectorMap {
    const { inverse } = this.params;
    const maps = new Map<number, VectorMap>();
    let cachedSlots = 0;
    const mapFor = (size: number): VectorMap => {
      if (maps.has(size)) return maps.get(size)!;
      if ((cachedSlots += size) > CACHED_SLOTS) {
        maps.clear();
        cachedSlots = size;
      }
      return maps.set(size, mapForSize(size, inverse)).get(size)!;
    };
    return {
      row: (vector) => mapFor(vector.size).row(vector),
      column: (matrix, context) => mapFor(matrix.size).column!(matrix, context),
    };
  }
}
