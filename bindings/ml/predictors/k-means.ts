import { checkAllocation } from '../../base/limits.js';
import { integerIn, matrixValues, oneOf } from '../../base/validation.js';
import { type DenseVector, frozenVector } from '../../types/vector.js';
import { model } from '../stage/define.js';
import { columnName, withDefault } from '../stage/param.js';
import { nearestCentre } from './nearest-centre.js';
import { numberOutput, Predictor, predictorParams, type Scoring } from './predictor.js';
import { notRows } from './scores.js';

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

/** What a vector takes on the heap beside its numbers. */
const VECTOR_BYTES = 128;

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
    const prediction = this.once(distanceMeasure, () => [
      nearestCentre(centers, k, distanceMeasure === 'cosine'),
    ]);
    const { field } = numberOutput(predictionCol, prediction, k);
    return { outputs: [{ field: { ...field, type: 'int' }, scores: prediction }], prediction };
  }
}
