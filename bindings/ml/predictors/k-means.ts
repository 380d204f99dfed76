import { CinderError } from '../../base/errors.js';
import { checkAllocation } from '../../base/limits.js';
import { forEachRange } from '../../base/ranges.js';
import { allocate } from '../../base/typed-arrays.js';
import { integerIn, matrixValues, oneOf } from '../../base/validation.js';
import { RunContext } from '../../columns/scalar-function.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { distanceMap } from '../../linalg/distance-map.js';
import type { DenseMap } from '../../linalg/vector-map.js';
import { type DenseVector, frozenVector } from '../../types/vector.js';
import { model } from '../stage/define.js';
import { columnName, withDefault } from '../stage/param.js';
import { numberOutput, Predictor, predictorParams, type Scoring } from './predictor.js';
import { argMax, converted, guarded, linearScores, notRows, type Scores, sumOf } from './scores.js';

const params = {
  /** The column of vectors, or of arrays of numbers. */
  featuresCol: predictorParams.featuresCol,
  /** The column of cluster numbers, whose type is `int`. */
  predictionCol: withDefault(columnName, 'prediction'),
  /** How the nearest centre is found. */
  distanceMeasure: withDefault(oneOf('euclidean', 'cosine'), 'euclidean'),
};

/** `centers` holds the `k` centres end to end. */
const learnt = { k: integerIn(1), centers: matrixValues };

/** The most distances that exist at one time. A whole table's could be far larger than the table. */
const DISTANCES_AT_ONCE = 2 ** 21;

/** What a vector takes on the heap beside its numbers. */
const VECTOR_BYTES = 128;

/** The vector's own length is the same for every centre, so it need not be divided out. */
function alignments(centres: Float64Array, k: number): Scores {
  const size = centres.length / k;
  const squares = centres.map((value) => value * value);
  const lengths = new Float64Array(k).map((_, i) => Math.sqrt(sumOf(squares, i * size, size)));
  if (!lengths.every((length) => length > 0)) {
    const reason = "A centre has no direction, so distanceMeasure cannot be 'cosine'.";
    throw new CinderError('INVALID_MODEL', reason);
  }
  const directions = centres.map((value, i) => value / lengths[Math.floor(i / size)]);
  return linearScores(directions, new Float64Array(k));
}

function nearestCentre(centres: Float64Array, k: number, isCosine: boolean): Scores {
  const nearest = isCosine
    ? converted(alignments(centres, k), argMax(k), 1)
    : converted([distanceMap(centres, k)], argMax(k, -1), 1);
  const [measure, choose] = nearest;
  const inBatches: DenseMap = {
    inputSize: measure.inputSize,
    outputSize: 1,
    row: (vector) => choose.row(measure.row(vector)),
    column(matrix) {
      const [column, values] = [new VectorColumn(matrix), allocate(Float64Array, matrix.rows)];
      const context = new RunContext();
      forEachRange(matrix.rows, Math.ceil(DISTANCES_AT_ONCE / k), (start, end) => {
        const distances = measure.column(column.slice(start, end).matrix, context)!;
        values.set(choose.column(distances, context)!.values, start);
      });
      return { rows: matrix.rows, size: 1, values };
    },
  };
  return guarded([inBatches], (values, start, end) => {
    let squares = 0;
    for (let i = start; i < end; i++) squares += values[i] * values[i];
    if (Number.isNaN(squares))
      return 'A vector with NaN has no nearest centre. Fill or drop such rows first.';
    return isCosine && squares === 0
      ? 'A vector of zeros has no cosine distance. Drop such rows first.'
      : undefined;
  });
}

/** The clusters that Spark's KMeans found. It predicts the number of the nearest centre. */
export class KMeansModel extends model({
  name: 'KMeansModel',
  base: Predictor,
  params,
  learnt,
  validate: ({ k, centers }) => notRows('centers', centers, k),
}) {
  /** The size of the vectors that it takes. */
  get numFeatures(): number {
    return this.learnt.centers.length / this.learnt.k;
  }

  /** The centres, by cluster number. */
  get clusterCenters(): readonly DenseVector[] {
    const { k, centers } = this.learnt;
    const size = this.numFeatures;
    const centre = (_: unknown, i: number): DenseVector =>
      frozenVector(centers.subarray(i * size, (i + 1) * size));
    return this.once('clusterCenters', () => {
      checkAllocation(`${k} centres`, k * VECTOR_BYTES);
      return Object.freeze(Array.from({ length: k }, centre));
    });
  }

  protected override scoring(): Scoring {
    const { k, centers } = this.learnt;
    const { predictionCol, distanceMeasure } = this.params;
    const prediction = this.once(distanceMeasure, () =>
      nearestCentre(centers, k, distanceMeasure === 'cosine'),
    );
    const { field } = numberOutput(predictionCol, prediction, k);
    return { outputs: [{ field: { ...field, type: 'int' }, scores: prediction }], prediction };
  }
}
