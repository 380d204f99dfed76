// Spark 2's OneHotEncoder is a transformer with nothing learnt: it asks its input column for the categories.
import { Binarizer } from '../../ml/features/bucketing/binarizer.js';
import { Bucketizer } from '../../ml/features/bucketing/bucketizer.js';
import { StringIndexerModel } from '../../ml/features/categorical/string-indexer.js';
import { columnPairs } from '../../ml/stage/column-pairs.js';
import type { Stage } from '../../ml/stage/stage.js';
import { Planner } from '../../plan/planner.js';
import { categoryCount } from '../../types/field.js';

/** The number of categories of each output that has a settled one. */
function categoriesOf(maker: Stage): Map<string, number | undefined> {
  // A kept NaN gets a bucket past the categories, which only the old encoder takes.
  const isClosed =
    maker instanceof Bucketizer ? maker.getHandleInvalid() !== 'keep' : maker instanceof Binarizer;
  if (!(isClosed || maker instanceof StringIndexerModel)) return new Map();
  const stage = maker as StringIndexerModel;
  const names = new Set(columnPairs(stage).map(({ inputCol }) => inputCol));
  const planner = new Planner({
    names: [...names],
    has: (name) => names.has(name),
    field: (name) => ({ name, type: 'double' }),
  });
  stage.buildPlan(planner);
  return new Map(planner.outputs.map(({ name, attribute }) => [name, categoryCount(attribute)]));
}

/** Is shown a pipeline's stages in order. With a number of categories, the old encoder is an ordinary model. */
export class KnownCategories {
  readonly #byColumn = new Map<unknown, () => Map<unknown, number | undefined>>();

  note(stage: Stage): void {
    let counts: Map<unknown, number | undefined>;
    for (const column of [stage.settings.outputCol, stage.settings.outputCols].flat())
      if (column !== undefined) this.#byColumn.set(column, () => (counts ??= categoriesOf(stage)));
  }

  /** What the stage that makes this column gives it, or null if that is not settled. */
  of(column: unknown): number | null {
    return this.#byColumn.get(column)?.().get(column) ?? null;
  }
}
