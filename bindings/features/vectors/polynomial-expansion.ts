import { offsetsFor } from '../../data/storage.js';
import { CinderError } from '../../errors/cinder-error.js';
import { integerIn } from '../../errors/rules.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import type { Planner } from '../../stage/planner.js';
import { deriveVectors, type VectorMap } from '../../stage/vector-map.js';
import type { VectorRows } from '../../wasm/layouts.js';
import { expandRows } from '../../wasm/polynomials.js';
import { longestRow } from '../../wasm/window.js';
import { expandVector, layOutRuns, productCount } from './monomials.js';

const params = {
  /** The vector column to expand. */
  inputCol: required(columnName),
  /** The column of products. With degree 2, (x, y) becomes (x, x², y, xy, y²). */
  outputCol: outputName(),
  /** The most factors in a product. */
  degree: withDefault(integerIn(1), 2),
};

const MOST_SLOTS = 2 ** 31 - 2;
const MOST_IN_VECTOR = 2 ** 25;
/** 8 GiB. A runtime may grant more than the machine has, and then be killed as the products are written. */
const MOST_IN_COLUMN = 2 ** 30;

function oversized(what: string, degree: number, most: number): CinderError {
  const reason = `At degree ${degree}, ${what} would give more than ${most} products. Lower the degree, or keep fewer slots, as VectorSlicer and PCA do.`;
  return new CinderError('TOO_LARGE', reason);
}

function expandedSize(size: number, degree: number): number {
  const slots = productCount(size, degree);
  if (slots > MOST_SLOTS) throw oversized(`a vector of size ${size}`, degree, MOST_SLOTS);
  return slots;
}

/** Checks that a column's products fit, and gives the number in each row. */
function productsByRow(matrix: VectorRows, degree: number): (row: number) => number {
  const countAt = (row: number): number =>
    productCount(matrix.indices ? matrix.offsets[row + 1] - matrix.offsets[row] : matrix.size, degree);
  let total = 0;
  for (let row = 0; row < matrix.rows; row++) total += countAt(row);
  if (total > MOST_IN_COLUMN) throw oversized(`these ${matrix.rows} rows`, degree, MOST_IN_COLUMN);
  return countAt;
}

function expansion(degree: number): VectorMap {
  if (degree === 1) return { vector: (vector) => vector, rows: (matrix) => matrix };
  let layout = { stored: 0, runs: layOutRuns(0, degree) };
  const runsFor = (stored: number): Int32Array => {
    if (stored <= layout.stored) return layout.runs;
    if (productCount(stored, degree) > MOST_IN_VECTOR)
      throw oversized(`a vector of ${stored} values`, degree, MOST_IN_VECTOR);
    return (layout = { stored, runs: layOutRuns(stored, degree) }).runs;
  };
  return {
    vector(vector) {
      expandedSize(vector.size, degree);
      return expandVector(vector, degree, runsFor(vector.values.length));
    },
    rows(matrix) {
      const size = expandedSize(matrix.size, degree);
      const offsets = offsetsFor(matrix.rows, productsByRow(matrix, degree));
      return expandRows(
        matrix,
        runsFor(matrix.indices ? longestRow(matrix.offsets) : matrix.size),
        size,
        offsets,
      );
    },
  };
}

/** Replaces a vector with every product of up to `degree` of its values. A sparse vector stays sparse. */
export class PolynomialExpansion extends transformer('PolynomialExpansion', params) {
  /** @internal */
  override vectorMap(): VectorMap {
    return expansion(this.params.degree);
  }

  /** @internal */
  protected plan(planner: Planner): void {
    const { inputCol, outputCol, degree } = this.params;
    const output = deriveVectors(planner, inputCol, outputCol, this.vectorMap());
    const firstSize = output.firstSize && expandedSize(output.firstSize, degree);
    // Spark declares no size here, even where the input has one.
    planner.add(Object.assign(output, { size: undefined, firstSize }));
  }
}
