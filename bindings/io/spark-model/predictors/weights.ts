// Coefficients, with Spark's choice of dense or sparse storage, which decides whether a weight of 0 meets NaN.
import { isKeptByColumns } from '../../../ml/predictors/scores.js';
import { copyRange } from '../../../types/vector.js';
import type { ColumnType } from '../../columnar/column-types.js';
import { DENSE, SPARSE } from '../../structs.js';
import { matrix, transposed, vector } from '../linear-algebra.js';

export interface Weights {
  /** Row by row. */
  readonly values: Float64Array;
  readonly rows: number;
  readonly isSparse: boolean;
}

const isStoredSparse = (stored: unknown): boolean => (stored as { type: number }).type === SPARSE;

/** Compressed sparse rows. */
function nonZero({ values: all, rows }: Weights): { starts: number[]; indices: number[]; values: number[] } {
  const size = all.length / rows;
  const [starts, indices, values]: number[][] = [[0], [], []];
  all.forEach((value, at) => {
    if (value !== 0) indices[values.push(value) - 1] = at % size;
    if ((at + 1) % size === 0) starts.push(values.length);
  });
  return { starts, indices, values };
}

function byColumns({ values, rows, isSparse }: Weights): Weights {
  const columns = values.length / rows;
  return { values: transposed({ numRows: columns, numCols: rows, values }).values, rows: columns, isSparse };
}

export const weightVector: ColumnType<Weights> = {
  ...vector,
  read(stored, budget) {
    const values = vector.read(stored, budget);
    return values && { values, rows: 1, isSparse: isStoredSparse(stored) };
  },
  write(weights) {
    if (!weights.isSparse) return vector.write(weights.values);
    const { indices, values } = nonZero(weights);
    return { type: SPARSE, size: weights.values.length, indices, values };
  },
};

/** Written in the order that Spark's training leaves, on which the order of its sums depends. */
export const weightMatrix: ColumnType<Weights> = {
  ...matrix,
  read(stored, budget) {
    const read = matrix.read(stored, budget);
    return read && { values: transposed(read).values, rows: read.numRows, isSparse: isStoredSparse(stored) };
  },
  write(weights) {
    const { rows, values: all, isSparse } = weights;
    const shape = { numRows: rows, numCols: rows && all.length / rows, isTransposed: true };
    if (!isSparse) return { ...shape, type: DENSE, colPtrs: null, rowIndices: null, values: copyRange(all) };
    const isTransposed = !isKeptByColumns(rows, shape.numCols);
    const { starts, indices, values } = nonZero(isTransposed ? weights : byColumns(weights));
    return { ...shape, isTransposed, type: SPARSE, colPtrs: starts, rowIndices: indices, values };
  },
};
