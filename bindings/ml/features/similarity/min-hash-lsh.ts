import { CinderError } from '../../../base/cinder-error.js';
import { integerIn, listOf } from '../../../base/validation.js';
import { jaccard } from '../../../linalg/distances.js';
import type { Planner } from '../../../plan/planner.js';
import { JavaRandom } from '../../../stats/java-random.js';
import { seed } from '../../../stats/spark-random.js';
import type { Vector } from '../../../types/vector.js';
import { minHashRows } from '../../../wasm/min-hash.js';
import { estimator } from '../../stage/define.js';
import type { Learner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { type HashFamily, MOST_TABLES, sizeLearner } from './hashing.js';
import { lshModel } from './lsh-model.js';

const PRIME = 2038074743;

const params = {
  /** The vector column to hash. A vector stands for the set of its slots that are not 0, which must not be empty. */
  inputCol: required(columnName),
  /** The column of hashes: an array that has a vector of size 1 for each table. */
  outputCol: outputName(),
  /** The number of hash functions. With more, a search misses fewer neighbours and takes longer. */
  numHashTables: withDefault(integerIn(1, MOST_TABLES), 1),
  /** Chooses the hash functions. A seed gives the same ones as in Spark. */
  seed: withDefault(seed, 328749633),
};

const { inputCol, outputCol, numHashTables } = params;
const learnt = { randCoefficients: listOf(integerIn(0, PRIME - 1)) };

function emptySet(row?: number): CinderError {
  return new CinderError(
    'INVALID_VALUE',
    'The vector is all zeros, and an empty set has no MinHash. Drop such rows first.',
    { row },
  );
}

/** (a × member + b) mod PRIME, though the product is too long for a double. */
function permute(member: number, a: number, b: number): number {
  // What the nearest multiple leaves is small, so its low 32 bits are all of it.
  const quotient = Math.round((a * member + b) / PRIME);
  const rest = (Math.imul(a, member) + b - Math.imul(quotient, PRIME)) | 0;
  return rest < 0 ? rest + PRIME : rest;
}

function minHashes({ indices, values }: Vector, coefficients: readonly number[]): number[] {
  const hashes: number[] = [];
  for (let pair = 0; pair < coefficients.length; pair += 2) {
    const a = coefficients[pair];
    const b = coefficients[pair + 1];
    let least = PRIME;
    for (let i = 0; i < values.length; i++)
      if (values[i] !== 0) least = Math.min(least, permute(1 + (indices ? indices[i] : i), a, b));
    if (least === PRIME) throw emptySet();
    hashes.push(least);
  }
  return hashes;
}

/** A fitted MinHashLSH. Its distance is Jaccard's: 1 less the share of two sets' union that is in both. */
export class MinHashLSHModel extends lshModel(
  'MinHashLSHModel',
  { inputCol, outputCol, numHashTables },
  learnt,
  ({ randCoefficients: { length } }) =>
    (length === 0 || length % 2 !== 0) && 'randCoefficients must hold one or more pairs of numbers.',
) {
  /** a and b for each table in turn. Slot i hashes to (a × (i + 1) + b) mod 2038074743. */
  get randCoefficients(): readonly number[] {
    return this.learnt.randCoefficients;
  }

  /** @internal */
  override family(): HashFamily {
    const coefficients = this.learnt.randCoefficients;
    return {
      tables: coefficients.length / 2,
      vector: (vector) => minHashes(vector, coefficients),
      rows({ matrix }) {
        const { hashes, emptyRow } = minHashRows(matrix, coefficients);
        if (emptyRow !== undefined) throw emptySet(emptyRow);
        return hashes;
      },
      distance: jaccard,
    };
  }
}

/** Hashes sets so that two are the likelier to share a hash, the more they overlap. */
export class MinHashLSH extends estimator('MinHashLSH', params, MinHashLSHModel) {
  /** @internal */
  learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
    return sizeLearner(planner, this.params, (size) => {
      if (size > PRIME)
        throw new CinderError(
          'TOO_LARGE',
          `The vectors have size ${size}, and the most is ${PRIME}. Use fewer features.`,
        );
      const random = new JavaRandom(this.params.seed);
      const pair = (): number[] => [1 + random.nextInt(PRIME - 1), random.nextInt(PRIME - 1)];
      return { randCoefficients: Array.from({ length: this.params.numHashTables }, pair).flat() };
    });
  }
}
