import type { DataFrame } from '../../../frame/data-frame.js';
import type { Planner } from '../../../plan/planner.js';
import type { VectorLike } from '../../../types/vector.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import { Model } from '../../stage/model.js';
import type { Hasher } from './hashed-table.js';
import { type HashFamily, planHashes } from './hashing.js';
import { nearestNeighbors } from './nearest-neighbors.js';
import { similarityJoin } from './similarity-join.js';

/** A model of locality-sensitive hashes, and the searches that they speed up. */
export abstract class LSHModel extends Model {
  /** Of the rows that share a hash with `key`, the nearest, in order, with their hashes and distances. */
  approxNearestNeighbors(
    dataset: DataFrame,
    key: VectorLike,
    numNearestNeighbors: number,
    distCol = 'distCol',
  ): DataFrame {
    return this.withErrorContext(() =>
      nearestNeighbors(this.#hasher(), dataset, key, numNearestNeighbors, distCol),
    );
  }

  /** The pairs of rows that share a hash and are nearer than `threshold`, in columns such as `datasetA.id`. */
  approxSimilarityJoin(
    datasetA: DataFrame,
    datasetB: DataFrame,
    threshold: number,
    distCol = 'distCol',
  ): DataFrame {
    return this.withErrorContext(() =>
      similarityJoin(this.#hasher(), datasetA, datasetB, threshold, distCol),
    );
  }

  /** @internal */
  abstract family(): HashFamily;

  protected override plan(planner: Planner): void {
    planHashes(planner, this.params as unknown as ColumnPair, this.family().hashes);
  }

  #hasher(): Hasher {
    const columns = this.params as unknown as ColumnPair;
    return {
      columns,
      family: this.family(),
      buildPlan: (planner) => this.buildPlan(planner),
      planInput: (planner) =>
        planner.withStage(this.kind.name, [], () => planner.vectors(columns.inputCol), this.resolvesNames),
    };
  }
}
