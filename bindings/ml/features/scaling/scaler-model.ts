import { checkOptions, type Rules } from '../../../base/validation.js';
import { DataFrame } from '../../../frame/data-frame.js';
import { deriveVectors, mapVector, planVectorMap, type VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { toVector, type Vector, type VectorLike } from '../../../types/vector.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import { define } from '../../stage/define.js';
import { type Learnt, Model } from '../../stage/model.js';
import { columnName, type Params } from '../../stage/param.js';
import { revision } from '../../stage/stage.js';
import { transformTable } from '../../stage/transformer.js';
import type { FittedAs } from '../fitted-as.js';

export interface InverseOptions {
  /** The column of scaled vectors. By default it is the model's `outputCol`. */
  inputCol?: string;
  /** The column to add or replace. By default it is the model's `inputCol`. */
  outputCol?: string;
}

/** A model that scales each slot of a vector, and can undo that. */
export abstract class ScalerModel<P extends Params, L extends Rules> extends Model<P, L> {
  #inverse?: { revision: number; map: VectorMap };

  /**
   * Undoes the scaling of a vector, or of a table's `outputCol` into its `inputCol`. A slot that had no spread in
   * training comes back as its centre, since scaling wipes it out.
   */
  inverseTransform(vector: VectorLike): Vector;
  inverseTransform(frame: DataFrame, options?: InverseOptions): DataFrame;
  inverseTransform(input: VectorLike | DataFrame, options?: InverseOptions): Vector | DataFrame {
    return this.reporting(() => {
      if (this.#inverse?.revision !== revision())
        this.#inverse = { revision: revision(), map: this.inverseMap() };
      const { map } = this.#inverse;
      if (!(input instanceof DataFrame)) return mapVector(map, toVector(input));
      const given = checkOptions(options, { inputCol: columnName, outputCol: columnName });
      const { inputCol = this.#columns.outputCol, outputCol = this.#columns.inputCol } = given;
      const plan = (planner: Planner): void =>
        planner.enter(this.kind.name, [], () =>
          planner.replace(deriveVectors(planner, inputCol, outputCol, map)),
        );
      return new DataFrame(transformTable(input.table, plan));
    });
  }

  /** @internal */
  abstract override vectorMap(): VectorMap;

  /** @internal */
  abstract inverseMap(): VectorMap;

  /** @internal */
  protected plan(planner: Planner): void {
    planVectorMap(planner, this.#columns, this.vectorMap());
  }

  get #columns(): ColumnPair {
    return this.params as unknown as ColumnPair;
  }
}

/** `model`, for a scaler. */
export function scalerModel<P extends Params, L extends Rules>(
  name: string,
  params: P,
  learnt: L,
  fault?: (learnt: Learnt<L>) => string | false,
): FittedAs<ScalerModel<P, L>, P, L> {
  return define(ScalerModel, { name, params, learnt, fault });
}
