import type { Rules } from '../../../base/validation.js';
import type { DataFrame } from '../../../frame/data-frame.js';
import type { Planner } from '../../../plan/planner.js';
import type { VectorLike } from '../../../types/vector.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import { define } from '../../stage/define.js';
import { type Learnt, Model } from '../../stage/model.js';
import type { Params } from '../../stage/param.js';
import type { FittedAs } from '../fitted-as.js';
import type { Hasher } from './hashed-table.js';
import { type HashFamily, planHashes } from './hashing.js';
import { nearestNeighbors } from './nearest-neighbors.js';
import { similarityJoin } from './similarity-join.js';

/** A model of locality-sensitive hashes, and the searches that they speed up. */
export abstract class LSHModel<P extends Params, L extends Rules> extends Model<P, L> {
  /** Of the rows that share a hash with `key`, the nearest, in order, with their hashes and distances. */
  approxNearestNeighbors(
    dataset: DataFrame,
    key: VectorLike,
    numNearestNeighbors: number,
    distCol = 'distCol',
  ): DataFrame {
    return this.reporting(() => nearestNeighbors(this.#hasher(), dataset, key, numNearestNeighbors, distCol));
  }

  /** The pairs of rows that share a hash and are nearer than `threshold`, in columns such as `datasetA.id`. */
  approxSimilarityJoin(
    datasetA: DataFrame,
    datasetB: DataFrame,
    threshold: number,
    distCol = 'distCol',
  ): DataFrame {
    return this.reporting(() => similarityJoin(this.#hasher(), datasetA, datasetB, threshold, distCol));
  }

  /** @internal */
  abstract family(): HashFamily;

  /** @internal */
  protected plan(planner: Planner): void {
    const { columns, family } = this.#hasher();
    planHashes(planner, columns, family);
  }

  #hasher(): Hasher {
    const columns = this.params as unknown as ColumnPair;
    return { columns, family: this.family(), describe: (planner) => this.describe(planner) };
  }
}

/** `model`, for locality-sensitive hashes. */
export function lshModel<P extends Params, L extends Rules>(
  name: string,
  params: P,
  learnt: L,
  fault: (learnt: Learnt<L>) => string | false,
): FittedAs<LSHModel<P, L>, P, L> {
  return define(LSHModel, { name, params, learnt, fault });
}
