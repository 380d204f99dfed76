import { CinderError } from '../../../base/errors.js';
import type { SparseRows } from '../../../base/typed-arrays.js';
import { anyNumber, listOf } from '../../../base/validation.js';
import { NumberColumn } from '../../../columns/number-column.js';
import { toDense } from '../../../columns/vector-rows.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import { type Accepted, VECTOR } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { deriveVectors } from '../../../plan/vector-steps.js';
import { isNumeric } from '../../../types/data-type.js';
import type { Field } from '../../../types/field.js';
import { DenseVector, SparseVector } from '../../../types/vector.js';
import { markAbove } from '../../../wasm/thresholds.js';
import { type ColumnPair, columnPairs, severalColumns, valueForEach } from '../../stage/column-pairs.js';
import { transformer } from '../../stage/define.js';
import { columnName, optional, outputName, withDefault } from '../../stage/param.js';

const params = {
  /** The numeric or vector column to binarize. */
  inputCol: optional(columnName),
  /** The column of ones and zeros. */
  outputCol: outputName(),
  /** A value above this becomes 1. Any other becomes 0, as does a null or NaN in a numeric column. */
  threshold: withDefault(anyNumber, 0),
  ...severalColumns,
  /** A threshold for each of `inputCols`, in place of `threshold`. */
  thresholds: optional(listOf(anyNumber)),
};

const NUMBERS_OR_VECTORS: Accepted = {
  expected: 'numeric or a vector',
  usual: 'double',
  includes: (type) => isNumeric(type) || VECTOR.includes(type),
};

/** The same rows with a 1 for each marked entry. Only a row that stores every slot, as a dense one does, keeps its zeros. */
function keepMarked(matrix: SparseRows, marks: Uint8Array): SparseRows {
  const offsets = new Uint32Array(matrix.rows + 1);
  const indices = new Int32Array(marks.length);
  const values = new Float64Array(marks.length);
  let kept = 0;
  for (let row = 0, entry = 0; row < matrix.rows; offsets[++row] = kept) {
    const end = matrix.offsets[row + 1];
    for (const isFull = Number(end - entry === matrix.size); entry < end; kept += marks[entry++] | isFull) {
      indices[kept] = matrix.indices[entry];
      values[kept] = marks[entry];
    }
  }
  return { ...matrix, offsets, indices: indices.subarray(0, kept), values: values.subarray(0, kept) };
}

function binarizingMap(threshold: number): VectorMap {
  if (Number.isNaN(threshold))
    throw new CinderError('INVALID_PARAM', 'The threshold for a vector must not be NaN.');
  // Below a threshold of 0, zeros become ones, so the result is dense. Spark then makes NaN 1 too.
  const isNegative = threshold < 0;
  const isAbove = (value: number): boolean => value > threshold || (isNegative && Number.isNaN(value));
  return {
    row(vector) {
      if (!vector.indices || isNegative)
        return new DenseVector(vector.toArray().map((value) => Number(isAbove(value))));
      const marks = vector.values.map((value) => Number(isAbove(value)));
      const isKept = (_: number, entry: number): boolean =>
        marks[entry] === 1 || marks.length === vector.size;
      return new SparseVector(vector.size, vector.indices.filter(isKept), marks.filter(isKept));
    },
    column(matrix, { allocate }) {
      if (matrix.indices && !isNegative) {
        const marks = allocate(Uint8Array, matrix.values.length);
        return keepMarked(matrix, markAbove(marks, matrix.values, threshold));
      }
      const dense = toDense(matrix);
      const marks = allocate(Float64Array, dense.values.length);
      return { ...dense, values: markAbove(marks, dense.values, threshold, isNegative) };
    },
  };
}

function deriveBinary(planner: Planner, { inputCol, outputCol }: ColumnPair, threshold: number): Field {
  const input = planner.input(inputCol, NUMBERS_OR_VECTORS);
  if (!isNumeric(input.type)) return deriveVectors(planner, inputCol, outputCol, binarizingMap(threshold));
  const field: Field = { name: outputCol, type: 'double', attribute: { kind: 'binary' } };
  return planner.derive([planner.numbers(input)], field, {
    row: ([value]) => Number(value !== null && value > threshold),
    column([{ values, validity }], { allocate }) {
      const marks = markAbove(allocate(Uint8Array, values.length), values, threshold);
      if (validity) for (let row = 0; row < marks.length; row++) marks[row] &= validity[row];
      return new NumberColumn('double', marks);
    },
  });
}

/** Replaces each number, or each slot of a vector, with 1 if it is above a threshold and otherwise with 0. */
export class Binarizer extends transformer({ name: 'Binarizer', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const pairs = columnPairs(this);
    const thresholds = valueForEach(this, pairs.length, 'threshold', 'thresholds');
    const outputs = pairs.map((pair, i) => deriveBinary(planner, pair, thresholds[i]));
    for (const output of outputs) planner.add(output);
  }

  override vectorMap(): VectorMap | undefined {
    return this.params.inputCols ? undefined : binarizingMap(this.params.threshold);
  }
}
