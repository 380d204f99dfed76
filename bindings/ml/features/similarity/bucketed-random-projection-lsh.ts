import { checkDenseRows } from '../../../base/limits.js';
import { allocate } from '../../../base/typed-arrays.js';
import { anyNumber, doubles, integerIn, listOf, where } from '../../../base/validation.js';
import { join } from '../../../columns/storage.js';
import { euclidean } from '../../../linalg/distances.js';
import { dotMap } from '../../../linalg/dot-map.js';
import type { Planner } from '../../../plan/planner.js';
import { JavaRandom } from '../../../stats/java-random.js';
import { seed } from '../../../stats/spark-random.js';
import { DenseVector, frozenVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { type HashFamily, MAX_TABLES, sizeLearner } from './hashing.js';
import { LSHModel } from './lsh-model.js';

const modelParams = {
  /** The vector column to hash. */
  inputCol: required(columnName),
  /** The column of hashes: an array that has a vector of size 1 for each table. */
  outputCol: outputName(),
  /** The width of a bucket. With wider ones, a search misses fewer neighbours and takes longer. */
  bucketLength: required(where(anyNumber, 'a number above 0', (length) => length > 0)),
  /** The number of random directions. With more, a search misses fewer neighbours and takes longer. */
  numHashTables: withDefault(integerIn(1, MAX_TABLES), 1),
};

const params = {
  ...modelParams,
  /** Chooses the directions. A seed gives the same ones as in Spark. */
  seed: withDefault(seed, 772209414),
};

const learnt = { randUnitVectors: listOf(doubles) };

/** A fitted BucketedRandomProjectionLSH. Its distance is Euclidean. */
export class BucketedRandomProjectionLSHModel extends model({
  name: 'BucketedRandomProjectionLSHModel',
  base: LSHModel,
  params: modelParams,
  learnt,
  validate: ({ randUnitVectors: all }) =>
    !(all[0]?.length > 0 && all.every(({ length }) => length === all[0].length)) &&
    'randUnitVectors must hold one or more vectors, of one size above 0.',
  spark: 'feature',
  sparkData: { randUnitVectors: 'matrix' },
}) {
  /** The direction of each table. */
  get randUnitVectors(): readonly DenseVector[] {
    return this.once('randUnitVectors', () => Object.freeze(this.learnt.randUnitVectors.map(frozenVector)));
  }

  override family(): HashFamily {
    const { randUnitVectors } = this.learnt;
    const directions = this.once('directions', () => join(randUnitVectors));
    const projection = dotMap(directions, randUnitVectors.length);
    // Spark multiplies by the reciprocal, which at a bucket's edge is not the same as dividing.
    const density = 1 / this.params.bucketLength;
    const bucketOf = (length: number): number => Math.floor(length * density);
    return {
      hashes: {
        ...projection,
        operation: undefined,
        row: (vector) => new DenseVector(projection.row(vector).values.map(bucketOf)),
        column(matrix, context) {
          const hashes = projection.column(matrix, context)!;
          const { values } = hashes;
          for (let i = 0; i < values.length; i++) values[i] = bucketOf(values[i]);
          return hashes;
        },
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
export class BucketedRandomProjectionLSH extends estimator({
  name: 'BucketedRandomProjectionLSH',
  params,
  model: BucketedRandomProjectionLSHModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    this.read('bucketLength');
    const tables = this.params.numHashTables;
    return sizeLearner(planner, this.params, (size) => {
      checkDenseRows(tables, size);
      const random = new JavaRandom(this.params.seed);
      return { randUnitVectors: Array.from({ length: tables }, () => randomDirection(random, size)) };
    });
  }
}
