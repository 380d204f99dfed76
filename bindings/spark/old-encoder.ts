// Spark 2's OneHotEncoder is a transformer with nothing learnt: it asks its input column for the categories.
import { categoryCount } from '../data/field.js';
import { Binarizer, Bucketizer, StringIndexerModel } from '../features/index.js';
import { columnPairs } from '../stage/column-pairs.js';
import { Planner } from '../stage/planner.js';
import type { Stage } from '../stage/stage.js';
import { type Metadata, PACKAGE } from './metadata.js';

export function isOldEncoder(saved: Metadata): boolean {
  return saved.class === `${PACKAGE}feature.OneHotEncoder` && saved.isBefore(3);
}

/**
 * The number of categories that the stage which makes this column gives it, or null if that is not settled.
 * With it the encoder is an ordinary model, which any later Spark can load.
 */
export function categoriesFrom(earlier: readonly Stage[], column: unknown): number | null {
  const maker = earlier
    .filter(({ settings }) => [settings.outputCol, settings.outputCols].flat().includes(column))
    .pop();
  // A kept NaN gets a bucket past the categories, which only the old encoder takes.
  const isClosed =
    maker instanceof Bucketizer ? maker.getHandleInvalid() !== 'keep' : maker instanceof Binarizer;
  if (!(isClosed || maker instanceof StringIndexerModel)) return null;
  const stage = maker as StringIndexerModel;
  const names = columnPairs(stage).map(({ inputCol }) => inputCol);
  const planner = new Planner({
    names,
    has: (name) => names.includes(name),
    field: (name) => ({ name, type: 'double' }),
  });
  stage.describe(planner);
  return categoryCount(planner.outputs.find(({ name }) => name === column)?.attribute) ?? null;
}
