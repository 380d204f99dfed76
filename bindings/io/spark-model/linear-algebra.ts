// Spark's vectors and matrices, dense or sparse in a file, and always dense here.
import { checkDenseSize } from '../../base/limits.js';
import { allocate } from '../../base/typed-arrays.js';
import { join } from '../../columns/storage.js';
import type { Budget } from '../columnar/budget.js';
import {
  array,
  boolean,
  byte,
  type ColumnType,
  doubleArray,
  int,
  optional,
  storedAs,
  struct,
  userDefined,
  vectorUdt,
} from '../columnar/column-types.js';
import { DENSE, SPARSE } from '../structs.js';

export interface Matrix {
  readonly numRows: number;
  readonly numCols: number;
  /** Column-major. */
  readonly values: Float64Array;
}

/** What a view of an array takes on the heap. */
const VIEW_BYTES = 256;

/** Room for a sparse vector or matrix. */
function denseSlots(budget: Budget, ...sides: number[]): Float64Array {
  const length = sides.reduce((product, side) => product * side);
  checkDenseSize(Math.max(...sides));
  budget.spend(length * 8);
  return allocate(Float64Array, length);
}

/** Puts the entries from `start` to `end` in their slots, and says whether each had one. */
function scatter(
  indices: readonly number[],
  values: Float64Array,
  slots: Float64Array,
  start = 0,
  end = values.length,
): boolean {
  if (indices.length !== values.length || start < 0 || start > end || end > values.length) return false;
  for (let entry = start; entry < end; entry++) {
    if (indices[entry] < 0 || indices[entry] >= slots.length) return false;
    slots[indices[entry]] = values[entry];
  }
  return true;
}

export function transposed({ numRows, numCols, values }: Matrix): Matrix {
  const turned = values.map((_, at) => values[(at % numCols) * numRows + Math.floor(at / numCols)]);
  return { numRows: numCols, numCols: numRows, values: turned };
}

export const vector: ColumnType<Float64Array> = storedAs(
  vectorUdt,
  'a vector whose indices fit its size',
  ({ type, size, indices, values }, budget) => {
    if (type === DENSE) return values;
    if (type !== SPARSE || size === null || size < 0 || !indices) return undefined;
    const slots = denseSlots(budget, size);
    return scatter(indices, values, slots) ? slots : undefined;
  },
  (values) => ({ type: DENSE, size: null, indices: null, values }),
);

export const matrix: ColumnType<Matrix> = storedAs(
  userDefined(
    'MatrixUDT',
    struct({
      type: byte,
      numRows: int,
      numCols: int,
      colPtrs: optional(array(int)),
      rowIndices: optional(array(int)),
      values: doubleArray,
      isTransposed: boolean,
    }),
  ),
  'a matrix whose values fit its size',
  ({ type, colPtrs, rowIndices, values, isTransposed, ...shape }, budget) => {
    const [numRows, numCols] = isTransposed ? [shape.numCols, shape.numRows] : [shape.numRows, shape.numCols];
    if (numRows < 0 || numCols < 0) return undefined;
    let slots = values;
    if (type !== DENSE) {
      if (type !== SPARSE || colPtrs?.length !== numCols + 1 || !rowIndices) return undefined;
      slots = denseSlots(budget, numRows, numCols);
      for (let column = 0; column < numCols; column++) {
        const part = slots.subarray(column * numRows, (column + 1) * numRows);
        if (!scatter(rowIndices, values, part, colPtrs[column], colPtrs[column + 1])) return undefined;
      }
    }
    if (slots.length !== numRows * numCols) return undefined;
    const stored = { numRows, numCols, values: slots };
    return isTransposed ? transposed(stored) : stored;
  },
  (value) => ({ ...value, type: DENSE, colPtrs: null, rowIndices: null, isTransposed: false }),
);

/** A matrix as an array of its rows. */
export const matrixRows: ColumnType<readonly Float64Array[]> = storedAs<Matrix, readonly Float64Array[]>(
  matrix,
  matrix.expected,
  (stored, budget) => {
    const { numRows, numCols } = stored;
    if (numCols === 0) return numRows === 0 ? [] : undefined;
    budget.spend(numRows * VIEW_BYTES);
    const { values } = transposed(stored);
    return Array.from({ length: numRows }, (_, row) => values.subarray(row * numCols, (row + 1) * numCols));
  },
  (rows) => {
    const values = join([new Float64Array(0), ...rows]);
    return transposed({ numRows: rows[0]?.length ?? 0, numCols: rows.length, values });
  },
);
