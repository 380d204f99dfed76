// What every predictor is made of: a function from a vector to a few numbers, and ways to compose them.
import { CinderError, locate } from '../../base/cinder-error.js';
import type { Floats, VectorRows } from '../../base/layouts.js';
import { allocate } from '../../base/typed-arrays.js';
import { rowStart, toDense } from '../../columns/vector-rows.js';
import type { Vector } from '../../types/vector.js';

export interface Scores {
  /** The size that every input must have, if there is one. */
  readonly inputSize?: number;
  /** How many numbers a vector gets. */
  readonly width: number;
  /** The next call overwrites the result, so that a row allocates nothing. */
  vector(vector: Vector): Floats;
  /** The same for many vectors, end to end; or `undefined`, to go through `vector`. */
  rows(matrix: VectorRows): Floats | undefined;
}

/** Reads one row's scores at `start`, and writes what they become at `at`. */
export type Conversion = (from: Floats, start: number, to: Floats, at: number) => void;

export function converted(scores: Scores, convert: Conversion, width = scores.width): Scores {
  const result = new Float64Array(width);
  return {
    inputSize: scores.inputSize,
    width,
    vector(vector) {
      convert(scores.vector(vector), 0, result, 0);
      return result;
    },
    rows(matrix) {
      const from = scores.rows(matrix);
      if (!from) return undefined;
      const to = allocate(Float64Array, matrix.rows * width);
      let row = 0;
      try {
        for (; row < matrix.rows; row++) convert(from, row * scores.width, to, row * width);
      } catch (error) {
        throw locate(error, { row });
      }
      return to;
    },
  };
}

/** The slots of a dense vector that holds scores already, as rawPrediction does. */
export function ownSlots(width: number): Scores {
  const result = new Float64Array(width);
  return {
    width,
    vector({ values }) {
      for (let i = 0; i < width; i++) result[i] = values[i];
      return result;
    },
    rows: (matrix) => toDense(matrix).values,
  };
}

/** Says what is wrong with the values that a vector stores from `start` to `end`, if anything is. */
export type Objection = (values: ArrayLike<number>, start: number, end: number) => string | undefined;

export function guarded(scores: Scores, objection: Objection): Scores {
  const check = (values: ArrayLike<number>, start: number, end: number, row?: number): void => {
    const reason = objection(values, start, end);
    if (reason) throw new CinderError('INVALID_VALUE', reason, { row });
  };
  return {
    ...scores,
    vector(vector) {
      check(vector.values, 0, vector.values.length);
      return scores.vector(vector);
    },
    rows(matrix) {
      for (let row = 0; row < matrix.rows; row++)
        check(matrix.values, rowStart(matrix, row), rowStart(matrix, row + 1), row);
      return scores.rows(matrix);
    },
  };
}

/** Writes the position of the first highest score, or with a `sign` of -1 of the first lowest. NaN never takes the lead. */
export function leader(count: number, sign = 1): Conversion {
  return (from, start, to, at) => {
    let best = 0;
    for (let i = 1; i < count; i++) if (sign * from[start + i] > sign * from[start + best]) best = i;
    to[at] = best;
  };
}

/** The sum of `count` numbers, from `start`. */
export function sumOf(values: ArrayLike<number>, start = 0, count = values.length): number {
  let sum = 0;
  for (let i = start; i < start + count; i++) sum += values[i];
  return sum;
}
