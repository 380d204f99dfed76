// Finds a vector's cluster with Spark's formulas and shortcuts, since their rounding decides between centres that tie.
import { CinderError } from '../../base/errors.js';
import { forEachRange } from '../../base/ranges.js';
import { allocate } from '../../base/typed-arrays.js';
import { RunContext } from '../../columns/scalar-function.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { rowStart } from '../../columns/vector-rows.js';
import { distanceMap } from '../../linalg/distance-map.js';
import { dotMap } from '../../linalg/dot-map.js';
import type { DenseMap, Entries } from '../../linalg/vector-map.js';
import { copyRange, DenseVector } from '../../types/vector.js';

/** The most distances that exist at one time. A whole table's could be far larger than the table. */
const DISTANCES_AT_ONCE = 2 ** 21;

/** The relative error that Spark allows a distance which it takes from the norms and the dot product. */
const PRECISION = 1e-6;

function normOf(values: ArrayLike<number>, start: number, end: number): number {
  let squares = 0;
  for (let i = start; i < end; i++) squares += values[i] * values[i];
  return Math.sqrt(squares);
}

/** The squared distance of two vectors, unless the subtraction loses too many digits. */
function fromProduct(product: number, a: number, b: number): number | undefined {
  const { EPSILON } = Number;
  const squares = a * a + b * b;
  const distance = squares - 2 * product;
  if ((2 * EPSILON * squares) / ((a - b) * (a - b) + EPSILON) < PRECISION) return distance;
  const error = (EPSILON * (squares + 2 * Math.abs(product))) / (Math.max(distance, 0) + EPSILON);
  return error > PRECISION ? undefined : Math.max(distance, 0);
}

/**
 * For each pair of centres, the distance from either to the point halfway between them. The diagonal has each
 * centre's least, and a vector that is nearer than that can have no nearer centre.
 */
function halfwayDistances(k: number, halfway: (first: number, second: number) => number): Float64Array {
  const table = allocate(Float64Array, k * k).fill(Infinity);
  for (let i = 0; i < k; i++) {
    for (let j = i + 1; j < k; j++) {
      const distance = (table[i * k + j] = table[j * k + i] = halfway(i, j));
      for (const own of [i * k + i, j * k + j]) if (distance < table[own]) table[own] = distance;
    }
  }
  return table;
}

function noCentre(norm: number, row?: number): CinderError {
  const reason = Number.isNaN(norm)
    ? 'A vector with NaN has no nearest centre. Fill or drop such rows first.'
    : 'A vector of zeros has no cosine distance. Drop such rows first.';
  return new CinderError('INVALID_VALUE', reason, { row });
}

/** Maps a vector to the number of the nearest of `k` centres, which lie end to end. */
export function nearestCentre(centres: Float64Array, k: number, isCosine: boolean): DenseMap {
  const size = centres.length / k;
  const norms = new Float64Array(k).map((_, i) => normOf(centres, i * size, (i + 1) * size));
  if (isCosine && !norms.every((norm) => norm > 0)) {
    const reason = "A centre has no direction, so distanceMeasure cannot be 'cosine'.";
    throw new CinderError('INVALID_MODEL', reason);
  }
  const [products, squares] = [dotMap(centres, k), distanceMap(centres, k)];
  const measureFor = ({ indices }: Entries): DenseMap => (isCosine || indices ? products : squares);
  const cosineDistance = (product: number, centre: number, norm: number): number =>
    1 - product / norms[centre] / norm;

  let halfway: Float64Array | undefined;
  // Spark does without them in a larger model.
  if (k * k * size < 1e6) {
    const vectors = Array.from(
      norms,
      (_, i) => new DenseVector(copyRange(centres, i * size, (i + 1) * size)),
    );
    const between = vectors.map((centre) => measureFor(centre).row(centre).values);
    halfway = halfwayDistances(k, (i, j) => {
      if (isCosine) return 1 - Math.sqrt(1 - cosineDistance(between[i][j], i, norms[j]) / 2);
      const distance = Math.sqrt(between[i][j]);
      return 0.25 * distance * distance;
    });
  }

  /** The vector's entries go from `start` to `end`, and what `measureFor` made of it lies in `measured` from `at`. */
  function nearest(
    entries: Entries,
    start: number,
    end: number,
    measured: ArrayLike<number>,
    at: number,
    row?: number,
  ): number {
    const norm = normOf(entries.values, start, end);
    if (Number.isNaN(norm) || (isCosine && norm === 0)) throw noCentre(norm, row);
    let best = 0;
    let least = Infinity;
    for (let i = 0; i < k; i++) {
      let distance = measured[at + i];
      if (isCosine) distance = cosineDistance(distance, i, norm);
      else if (entries.indices) {
        // A sparse column holds a dense vector as one that stores every slot.
        const quick = end - start < size ? fromProduct(distance, norms[i], norm) : undefined;
        distance = quick ?? squares.sparse(i, entries, start, end);
      }
      if (!(distance < least)) continue;
      // Spark passes over a centre that these bounds rule out.
      const gap = norms[i] - norm;
      if (i > 0 && !((isCosine || gap * gap < least) && (!halfway || halfway[best * k + i] < least)))
        continue;
      if (halfway && distance < halfway[i * k + i]) return i;
      least = distance;
      best = i;
    }
    return best;
  }

  return {
    inputSize: size,
    outputSize: 1,
    row: (vector) =>
      new DenseVector([nearest(vector, 0, vector.values.length, measureFor(vector).row(vector).values, 0)]),
    column(matrix) {
      const [column, values] = [new VectorColumn(matrix), allocate(Float64Array, matrix.rows)];
      const context = new RunContext();
      forEachRange(matrix.rows, Math.ceil(DISTANCES_AT_ONCE / k), (first, last) => {
        const measured = measureFor(matrix).column(column.slice(first, last).matrix, context)!.values;
        for (let row = first; row < last; row++)
          values[row] = nearest(
            matrix,
            rowStart(matrix, row),
            rowStart(matrix, row + 1),
            measured,
            (row - first) * k,
            row,
          );
      });
      return { rows: matrix.rows, size: 1, values };
    },
  };
}
