import { checkDenseRows } from '../../../base/sizes.js';
import { allocate } from '../../../base/typed-arrays.js';
import { anyNumber, doubles, integerIn, listOf, where } from '../../../base/validation.js';
import { join } from '../../../columns/storage.js';
import { euclidean } from '../../../linalg/distances.js';
import { matrixMap } from '../../../linalg/matrix-map.js';
import { mapVector, rowsOfSize } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { JavaRandom } from '../../../stats/java-random.js';
import { seed } from '../../../stats/spark-random.js';
import { type DenseVector, frozenVector } from '../../../types/vector.js';
import { projectRows } from '../../../wasm/projection.js';
import { estimator } from '../../stage/define.js';
import type { Learner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { type HashFamily, MOST_TABLES, sizeLearner } from './hashing.js';
import { lshModel } from './lsh-model.js';

const params = {
  /** The vector column to hash. */
  inputCol: required(columnName),
  /** The column of hashes: an array that has a vector of size 1 for each table. */
  outputCol: outputName(),
  /** The width of a bucket. With wider ones, a search misses fewer neighbours and takes longer. */
  bucketLength: required(where(anyNumber, 'a number above 0', (length) => length > 0)),
  /** The number of random directions. With more, a search misses fewer neighbours and takes longer. */
  numHashTables: withDefault(integerIn(1, MOST_TABLES), 1),
  /** Chooses the directions. A seed gives the same ones as in Spark. */
  seed: withDefault(seed, 772209414),
};

const { inputCol, outputCol, bucketLength, numHashTables } = params;
const learnt = { randUnitVectors: listOf(doubles) };

/** A fitted BucketedRandomProjectionLSH. Its distance is Euclidean. */
export class BucketedRandomProjectionLSHModel extends lshModel(
  'BucketedRandomProjectionLSHModel',
  { inputCol, outputCol, bucketLength, numHashTables },
  learnt,
  ({ randUnitVectors: all }) =>
    !(all[0]?.length > 0 && all.every(({ length }) => length === all[0].length)) &&
    'randUnitVectors must hold one or more vectors, of one size above 0.',
) {
  #randUnitVectors?: readonly DenseVector[];
  #directions?: Float64Array;

  /** The direction of each table. */
  get randUnitVectors(): readonly DenseVector[] {
    return (this.#randUnitVectors ??= Object.freeze(this.learnt.randUnitVectors.map(frozenVector)));
  }

  /** @internal */
  override family(): HashFamily {
    const { randUnitVectors } = this.learnt;
    const inputSize = randUnitVectors[0].length;
    const directions = (this.#directions ??= join(randUnitVectors));
    const map = matrixMap(directions, inputSize);
    // Spark multiplies by the reciprocal, which at a bucket's edge is not the same as dividing.
    const density = 1 / this.params.bucketLength;
    const bucketOf = (projection: number): number => Math.floor(projection * density);
    return {
      tables: randUnitVectors.length,
      inputSize,
      vector: (vector) => mapVector(map, vector).values.map(bucketOf),
      rows(column) {
        const hashes = projectRows(rowsOfSize(column, inputSize), directions).values as Float64Array;
        for (let i = 0; i < hashes.length; i++) hashes[i] = bucketOf(hashes[i]);
        return hashes;
      },
      distance: euclidean,
    };
  }
}

function randomDirection(random: JavaRandom, size: number): Float64Array {
  const direction = allocate(Float64Array, size).map(() => random.nextGaussian());
  const shrink = 1 / Math.sqrt(direction.reduce((total, value) => total + value * value, 0));
  return direction.map((value) => value * shrink);
}

/** Hashes points to buckets along random directions, so that near ones are likely to share a hash. */
export class BucketedRandomProjectionLSH extends estimator(
  'BucketedRandomProjectionLSH',
  params,
  BucketedRandomProjectionLSHModel,
) {
  /** @internal */
  learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
    this.read('bucketLength');
    const tables = this.params.numHashTables;
    return sizeLearner(planner, this.params, (size) => {
      checkDenseRows(tables, size);
      const random = new JavaRandom(this.params.seed);
      return { randUnitVectors: Array.from({ length: tables }, () => randomDirection(random, size)) };
    });
  }
}
