// What the locality-sensitive hashes share: their fit, and their column of hashes.
import { CinderError } from '../../../base/cinder-error.js';
import type { VectorRows } from '../../../base/layouts.js';
import { checkAllocation } from '../../../base/sizes.js';
import { ArrayColumn } from '../../../columns/array-column.js';
import { offsetsFor } from '../../../columns/storage.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { nullValue, type Planner } from '../../../plan/planner.js';
import { DenseVector, type Vector } from '../../../types/vector.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import { type Learner, learner, noRows } from '../../stage/learner.js';

/** Far more than is of use, and few enough that a mistyped number does not use up the memory. */
export const MOST_TABLES = 2 ** 16;

/** The distance from a row of one matrix to a row of another. */
export type Distance = (rowA: number, rowB: number) => number;

/** A model's hash functions, one for each table, and the distance that they are sensitive to. */
export interface HashFamily {
  readonly tables: number;
  /** The size that every input must have, if there is one. */
  readonly inputSize?: number;
  vector(vector: Vector): readonly number[];
  /** The hashes of each row in turn. */
  rows(column: VectorColumn): Float64Array;
  distance(a: VectorRows, b: VectorRows): Distance;
}

/** As in Spark, a row's hashes are an array of vectors of size 1. */
export function planHashes(planner: Planner, { inputCol, outputCol }: ColumnPair, family: HashFamily): void {
  planner.add(
    planner.map(
      planner.vectors(inputCol),
      { name: outputCol, type: 'array<vector>' },
      {
        cell: (vector) => family.vector(vector).map((hash) => new DenseVector([hash])),
        column(column) {
          checkAllocation('The hashes', 8 * column.length * family.tables, 8 * column.matrix.values.length);
          const values = family.rows(column);
          const hashes = new VectorColumn({ rows: values.length, size: 1, values });
          return new ArrayColumn(
            hashes,
            offsetsFor(column.length, () => family.tables),
          );
        },
      },
    ),
  );
}

/** A fit that needs nothing of the data but the size of its first vector. */
export function sizeLearner<Result>(
  planner: Planner,
  { inputCol, outputCol }: ColumnPair,
  draw: (size: number) => Result,
): Learner<Result> {
  const input = planner.vectors(inputCol);
  planner.checkFree(outputCol);
  let size: number | undefined;
  return learner({
    inputs: [input],
    accumulate([column]) {
      if (size === undefined && column.isNull(0)) throw nullValue(0);
      size ??= column.sizeAt(0);
    },
    isSatisfied: () => size !== undefined,
    finish() {
      if (size === undefined) throw noRows();
      if (size === 0)
        throw new CinderError('EMPTY_INPUT', 'The vectors have size 0, so there is nothing to hash.');
      return draw(size);
    },
  });
}
