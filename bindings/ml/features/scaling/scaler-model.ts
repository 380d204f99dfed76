import { checkOptions } from '../../../base/validation.js';
import { transformTable } from '../../../exec/table/run-table.js';
import { DataFrame } from '../../../frame/data-frame.js';
import { mapVector, type VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { deriveVectors } from '../../../plan/vector-steps.js';
import { toVector, type Vector, type VectorLike } from '../../../types/vector.js';
import { Model } from '../../stage/model.js';
import { columnName, outputName, required } from '../../stage/param.js';

export const scalerParams = {
  /** The vector column to scale. */
  inputCol: required(columnName),
  /** The column of scaled vectors. */
  outputCol: outputName(),
};

export interface InverseOptions {
  /** The column of scaled vectors. By default it is the model's `outputCol`. */
  inputCol?: string;
  /** The column to add or replace. By default it is the model's `inputCol`. */
  outputCol?: string;
}

/** A model that scales each slot of a vector, and can undo that. */
export abstract class ScalerModel extends Model {
  /**
   * Undoes the scaling of a vector, or of a table's `outputCol` into its `inputCol`. A slot that had no spread in
   * training comes back as its centre, since scaling wipes it out.
   */
  inverseTransform(vector: VectorLike): Vector;
  inverseTransform(frame: DataFrame, options?: InverseOptions): DataFrame;
  inverseTransform(input: VectorLike | DataFrame, options?: InverseOptions): Vector | DataFrame {
    return this.withErrorContext(() => {
      const map = this.cached('inverseMap', () => this.inverseMap());
      if (!(input instanceof DataFrame)) return mapVector(map, toVector(input));
      const given = checkOptions(options, { inputCol: columnName, outputCol: columnName });
      const { inputCol = this.read('outputCol') as string, outputCol = this.read('inputCol') as string } =
        given;
      const buildPlan = (planner: Planner): void =>
        planner.withStage(
          this.kind.name,
          [],
          () => planner.replace(deriveVectors(planner, inputCol, outputCol, map)),
          this.resolvesNames,
        );
      return new DataFrame(transformTable({ buildPlan }, input.table));
    });
  }

  abstract override vectorMap(): VectorMap;

  /** @internal */
  abstract inverseMap(): VectorMap;
}
