import { CinderError } from '../../../base/errors.js';
import { checkAllocation, checkDenseSize, checkProducts } from '../../../base/limits.js';
import { longestRow } from '../../../base/ranges.js';
import { integerIn } from '../../../base/validation.js';
import { offsetsFor } from '../../../columns/storage.js';
import { rowStart } from '../../../columns/vector-rows.js';
import { expandVector, layOutRuns, productCount } from '../../../linalg/monomials.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { deriveVectors } from '../../../plan/vector-steps.js';
import { zeros } from '../../../types/vector.js';
import { expandRows } from '../../../wasm/polynomials.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The vector column to expand. */
  inputCol: required(columnName),
  /** The column of products. With degree 2, (x, y) becomes (x, x², y, xy, y²). */
  outputCol: outputName(),
  /** The most factors in a product. */
  degree: withDefault(integerIn(1), 2),
};

const MAX_SLOTS = 2 ** 31 - 2;
/** Each product of a lower degree has two runs of 16 bytes, in an array that doubles as it grows. */
const LAYOUT_BYTES = 64;

function expandedSize(size: number, degree: number): number {
  const slots = productCount(size, degree);
  if (slots <= MAX_SLOTS) return slots;
  const reason = `At degree ${degree}, a vector of size ${size} would give more than ${MAX_SLOTS} products. Lower the degree, or keep fewer slots, as VectorSlicer and PCA do.`;
  throw new CinderError('TOO_LARGE', reason);
}

function expansion(degree: number): VectorMap {
  if (degree === 1) return { row: (vector) => vector, column: (matrix) => matrix };
  let layout = { stored: 0, runs: layOutRuns(0, degree) };
  const runsFor = (stored: number): Int32Array => {
    if (stored <= layout.stored) return layout.runs;
    const parents = productCount(stored, degree - 1);
    checkAllocation(`The order of a vector's products of degree ${degree}`, parents * LAYOUT_BYTES);
    return (layout = { stored, runs: layOutRuns(stored, degree) }).runs;
  };
  return {
    row(vector) {
      expandedSize(vector.size, degree);
      const count = productCount(vector.values.length, degree);
      checkProducts(count, vector.indices !== undefined);
      return expandVector(vector, degree, zeros(count), runsFor(vector.values.length));
    },
    column(matrix) {
      const size = expandedSize(matrix.size, degree);
      if (!matrix.indices) checkDenseSize(size);
      const countAt = (row: number): number =>
        productCount(rowStart(matrix, row + 1) - rowStart(matrix, row), degree);
      let total = 0;
      for (let row = 0; row < matrix.rows; row++) total += countAt(row);
      checkProducts(total, matrix.indices !== undefined);
      const offsets = offsetsFor(matrix.rows, countAt);
      const runs = runsFor(matrix.indices ? longestRow(matrix.offsets) : matrix.size);
      return expandRows(matrix, runs, size, offsets);
    },
  };
}

/** Replaces a vector with every product of up to `degree` of its values. A sparse vector stays sparse. */
export class PolynomialExpansion extends transformer({
  name: 'PolynomialExpansion',
  params,
  spark: 'feature',
}) {
  override vectorMap(): VectorMap {
    return expansion(this.params.degree);
  }

  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, degree } = this.params;
    const output = deriveVectors(planner, inputCol, outputCol, this.vectorMap());
    const firstSize = output.firstSize && expandedSize(output.firstSize, degree);
    // Spark declares no size here, even where the input has one.
    planner.add(Object.assign(output, { size: undefined, firstSize }));
  }
}
