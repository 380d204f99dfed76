import { CinderError } from '../../../base/errors.js';
import { integerIn, listOf } from '../../../base/validation.js';
import { jaccard } from '../../../linalg/distances.js';
import type { Planner } from '../../../plan/planner.js';
import { JavaRandom } from '../../../stats/java-random.js';
import { seed } from '../../../stats/spark-random.js';
import { DenseVector, type Vector } from '../../../types/vector.js';
import { minHashRows } from '../../../wasm/min-hash.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { type HashFamily, MAX_TABLES, sizeLearner } from './hashing.js';
import { LSHModel } from './lsh-model.js';

const PRIME = 2038074743;

const modelParams = {
  /** The vector column to hash. A vector stands for the set of its slots that are not 0, which must not be empty. */
  inputCol: required(columnName),
  /** The column of hashes: an array that has a vector of size 1 for each table. */
  outputCol: outputName(),
  /** The number of hash functions. With more, a search misses fewer neighbours and takes longer. */
  numHashTables: withDefault(integerIn(1, MAX_TABLES), 1),
};

const params = {
  ...modelParams,
  /** Chooses the hash functions. A seed gives the same ones as in Spark. */
  seed: withDefault(seed, 328749633),
};

const learnt = { randCoefficients: listOf(integerIn(0, PRIME - 1)) };

function emptySet(row?: number): CinderError {
  const reason = 'The vector is all zeros, and an empty set has no MinHash. Drop such rows first.';
  return new CinderError('INVALID_VALUE', reason, { row });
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
export class MinHashLSHModel extends model({
  name: 'MinHashLSHModel',
  base: LSHModel,
  params: modelParams,
  learnt,
  validate: ({ randCoefficients: { length } }) =>
    (length === 0 || length % 2 !== 0) && 'randCoefficients must hold one or more pairs of numbers.',
  spark: 'feature',
  sparkData: { randCoefficients: 'array<int>' },
}) {
  /** a and b for each table in turn. Slot i hashes to (a × (i + 1) + b) mod 2038074743. */
  get randCoefficients(): readonly number[] {
    return this.learnt.randCoefficients;
  }

  override family(): HashFamily {
    const coefficients = this.learnt.randCoefficients;
    const tables = coefficients.length / 2;
    return {
      hashes: {
        outputSize: tables,
        row: (vector) => new DenseVector(minHashes(vector, coefficients)),
        column(matrix) {
          const { hashes, emptyRow } = minHashRows(matrix, coefficients);
          if (emptyRow !== undefined) throw emptySet(emptyRow);
          return { rows: matrix.rows, size: tables, values: hashes };
        },
      },
      distance: jaccard,
    };
  }
}

/** Hashes sets so that two are the likelier to share a hash, the more they overlap. */
export class MinHashLSH extends estimator({
  name: 'MinHashLSH',
  params,
  model: MinHashLSHModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    return sizeLearner(planner, this.params, (size) => {
      if (size > PRIME) {
        const reason = `The vectors have size ${size}, and the most is ${PRIME}. Use fewer features.`;
        throw new CinderError('TOO_LARGE', reason);
      }
      const random = new JavaRandom(this.params.seed);
      const pair = (): number[] => [1 + random.nextInt(PRIME - 1), random.nextInt(PRIME - 1)];
      return { randCoefficients: Array.from({ length: this.params.numHashTables }, pair).flat() };
    });
  }
}
