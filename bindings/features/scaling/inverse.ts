import { toVector, type Vector, type VectorLike } from '../../data/vector.js';
import { checkOptions } from '../../errors/rules.js';
import { DataFrame } from '../../frame/data-frame.js';
import { columnName } from '../../stage/param.js';
import type { Planner } from '../../stage/planner.js';
import { revision } from '../../stage/stage.js';
import { transformTable } from '../../stage/transformer.js';
import { deriveVectors, mapVector, type VectorMap } from '../../stage/vector-map.js';

export interface InverseOptions {
  /** The column of scaled vectors. By default it is the model's `outputCol`. */
  inputCol?: string;
  /** The column to add or replace. By default it is the model's `inputCol`. */
  outputCol?: string;
}

interface Scaler {
  readonly kind: { readonly name: string };
  readonly params: { readonly inputCol: string; readonly outputCol: string };
  reporting<T>(work: () => T): T;
}

/** @internal A scaler's `inverseTransform`. The map is made once for as long as no parameter changes. */
export class Inverse {
  private cached: { revision: number; map: VectorMap } | undefined;

  constructor(
    private readonly scaler: Scaler,
    private readonly makeMap: () => VectorMap,
  ) {}

  apply(input: VectorLike | DataFrame, options?: InverseOptions): Vector | DataFrame {
    const { scaler } = this;
    return scaler.reporting(() => {
      if (this.cached?.revision !== revision()) this.cached = { revision: revision(), map: this.makeMap() };
      const { map } = this.cached;
      if (!(input instanceof DataFrame)) return mapVector(map, toVector(input));
      const given = checkOptions(options, { inputCol: columnName, outputCol: columnName });
      const { inputCol = scaler.params.outputCol, outputCol = scaler.params.inputCol } = given;
      const plan = (planner: Planner): void =>
        planner.enter(scaler.kind.name, [], () =>
          planner.replace(deriveVectors(planner, inputCol, outputCol, map)),
        );
      return new DataFrame(transformTable(input.table, plan));
    });
  }
}
