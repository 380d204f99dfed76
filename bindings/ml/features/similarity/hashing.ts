// What the locality-sensitive hashes share: their fit, and their column of hashes.
import { CinderError } from '../../../base/errors.js';
import { checkAllocation } from '../../../base/limits.js';
import type { VectorRows } from '../../../base/typed-arrays.js';
import { ArrayColumn } from '../../../columns/array-column.js';
import { offsetsFor } from '../../../columns/storage.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { type Learner, learner } from '../../../exec/fit/learner.js';
import type { Distance } from '../../../linalg/distances.js';
import { type DenseMap, mapVector, rowsOfSize } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { nullValue } from '../../../plan/step.js';
import type { Field } from '../../../types/field.js';
import { DenseVector } from '../../../types/vector.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import { noRows } from '../../stage/learners.js';

/** Far more than is of use, and few enough that a mistyped number does not use up the memory. */
export const MAX_TABLES = 2 ** 16;

/** A model's hash functions, one for each table, and the distance that they are sensitive to. */
export interface HashFamily {
  /** To a vector with a slot for each table. */
  readonly hashes: DenseMap;
  distance(a: VectorRows, b: VectorRows): Distance;
}

/** As in Spark, a row's hashes are an array of vectors of size 1. */
export function planHashes(planner: Planner, { inputCol, outputCol }: ColumnPair, hashes: DenseMap): void {
  const field: Field = { name: outputCol, type: 'array<vector>' };
  const output = planner.map(planner.vectors(inputCol), field, {
    row: (vector) => mapVector(hashes, vector).values.map((hash) => new DenseVector([hash])),
    column(column, context) {
      const { inputSize, outputSize: tables } = hashes;
      checkAllocation('The hashes', 8 * column.length * tables, 8 * column.matrix.values.length);
      const { values } = hashes.column(rowsOfSize(column, inputSize), context)!;
      const items = new VectorColumn({ rows: values.length, size: 1, values });
      const offsets = offsetsFor(column.length, () => tables);
      return new ArrayColumn(items, offsets);
    },
  });
  planner.add(output);
}

/** A fit that needs nothing of the data but the size of its first vector. */
export function sizeLearner<Result>(
  planner: Planner,
  { inputCol, outputCol }: ColumnPair,
  draw: (size: number) => Result,
): Learner<Result> {
  let size: number | undefined;
  return learner({
    inputs: [planner.vectors(inputCol)],
    outputs: [outputCol],
    accumulator: {
      add([column]) {
        if (size === undefined && column.isNull(0)) throw nullValue(0);
        size ??= column.sizeAt(0);
      },
      isDone: () => size !== undefined,
      finish() {
        if (size === undefined) throw noRows();
        if (size === 0)
          throw new CinderError('EMPTY_INPUT', 'The vectors have size 0, so there is nothing to hash.');
        return draw(size);
      },
    },
  });
}
