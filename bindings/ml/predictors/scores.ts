// What every predictor is made of: maps from a vector to a few numbers, and ways to chain them.
import { CinderError, locate } from '../../base/errors.js';
import { allocate } from '../../base/typed-arrays.js';
import { rowStart, toDense } from '../../columns/vector-rows.js';
import { dotMap } from '../../linalg/dot-map.js';
import {
  type Conversion,
  convertVector,
  type DenseMap,
  type Entries,
  mapVector,
} from '../../linalg/vector-map.js';
import { DenseVector, type Vector } from '../../types/vector.js';

/** Maps that run one after another, from the features to some scores. Outputs that share a start compute it once. */
export type Scores = readonly DenseMap[];

export const widthOf = (scores: Scores): number => scores.at(-1)!.outputSize;

export function converted(scores: Scores, convert: Conversion, width = widthOf(scores)): Scores {
  const map: DenseMap = {
    outputSize: width,
    operation: { kind: 'convert', convert, size: width },
    row: (vector) => convertVector(vector, convert, width),
    column(matrix) {
      const { rows, size, values: from } = toDense(matrix);
      const values = allocate(Float64Array, rows * width);
      let row = 0;
      try {
        for (; row < rows; row++) convert(from, row * size, values, row * width);
      } catch (error) {
        throw locate(error, { row });
      }
      return { rows, size: width, values };
    },
  };
  return [...scores, map];
}

export function scoreVector(scores: Scores, features: Vector): Vector {
  return scores.reduce((vector, map) => mapVector(map, vector), features);
}

/** Of a sparse matrix, Spark keeps the smaller form: by columns, unless they outnumber the rows. */
export const isKeptByColumns = (rows: number, columns: number): boolean => rows > 1 && columns <= rows;

/**
 * Each offset plus the dot product with its row of `weights`. Where Spark keeps the weights sparse, it never
 * reads a slot whose weight is 0, so NaN there does no harm.
 */
export function linearScores(weights: Float64Array, offsets: Float64Array, isSparse = false): Scores {
  const map = dotMap(weights, offsets.length, offsets);
  if (!isSparse) return [map];
  const size = map.inputSize!;
  // By columns, Spark adds the terms to the offset, and not the offset to their sum.
  const startsAtOffset = isKeptByColumns(offsets.length, size);
  const withoutZeros = ({ indices, values }: Entries, start: number, end: number, row: number): number => {
    let sum = startsAtOffset ? offsets[row] : 0;
    for (let entry = start; entry < end; entry++) {
      const weight = weights[row * size + (indices ? indices[entry] : entry - start)];
      if (weight !== 0) sum += values[entry] * weight;
    }
    return startsAtOffset ? sum : offsets[row] + sum;
  };
  const sparseMap: DenseMap = {
    ...map,
    operation: undefined,
    row(vector) {
      const scores = map.row(vector);
      if (!startsAtOffset && !scores.values.includes(NaN)) return scores;
      return new DenseVector(
        scores.values.map((_, row) => withoutZeros(vector, 0, vector.values.length, row)),
      );
    },
    column(matrix, context) {
      const scores = map.column(matrix, context)!;
      const { values } = scores;
      if (!startsAtOffset && !values.includes(NaN)) return scores;
      for (let row = 0, at = 0; row < matrix.rows; row++) {
        for (let i = 0; i < offsets.length; i++)
          values[at++] = withoutZeros(matrix, rowStart(matrix, row), rowStart(matrix, row + 1), i);
      }
      return scores;
    },
  };
  return [sparseMap];
}

/** Says what is wrong with the values that a vector stores from `start` to `end`, if anything is. */
type ValueCheck = (values: ArrayLike<number>, start: number, end: number) => string | undefined;

export function guarded([first, ...others]: Scores, problemWith: ValueCheck): Scores {
  const check = (values: ArrayLike<number>, start: number, end: number, row?: number): void => {
    const reason = problemWith(values, start, end);
    if (reason) throw new CinderError('INVALID_VALUE', reason, { row });
  };
  const checking: DenseMap = {
    ...first,
    operation: undefined,
    row(vector) {
      check(vector.values, 0, vector.values.length);
      return first.row(vector);
    },
    column(matrix, context) {
      for (let row = 0; row < matrix.rows; row++)
        check(matrix.values, rowStart(matrix, row), rowStart(matrix, row + 1), row);
      return first.column(matrix, context);
    },
  };
  return [checking, ...others];
}

/** Writes the position of the first highest score. NaN never takes the lead. */
export function argMax(count: number): Conversion {
  return (from, start, to, at) => {
    let best = 0;
    for (let i = 1; i < count; i++) if (from[start + i] > from[start + best]) best = i;
    to[at] = best;
  };
}

/** The sum of `count` numbers, from `start`. */
export function sumOf(values: ArrayLike<number>, start = 0, count = values.length): number {
  let sum = 0;
  for (let i = start; i < start + count; i++) sum += values[i];
  return sum;
}

/** Says what is wrong unless `values` is `rows` rows of one size, with at least one of each. */
export function notRows(name: string, values: Float64Array, rows: number): string | false {
  const isWhole = values.length > 0 && values.length % rows === 0;
  return !isWhole && `The ${values.length} values of ${name} do not make ${rows} rows of one size.`;
}
