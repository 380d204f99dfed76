import { CinderError } from '../../../base/errors.js';
import { integerIn, listOf, numberIn, type Rule } from '../../../base/validation.js';
import { type Learner, learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import { type FitContext, mapResult } from '../../../stats/accumulator.js';
import { columnQuantiles } from '../../../stats/stream-quantiles.js';
import { columnPairs, severalColumns, valueForEach } from '../../stage/column-pairs.js';
import { type Configurable, define } from '../../stage/define.js';
import { onEachColumn } from '../../stage/learners.js';
import { LearningEstimator } from '../../stage/learning-estimator.js';
import { columnName, invalidHandling, optional, outputName, withDefault } from '../../stage/param.js';
import type { StageClass } from '../../stage/stage.js';
import { Bucketizer } from './bucketizer.js';

const params = {
  /** The numeric column to put in buckets. */
  inputCol: optional(columnName),
  /** The column of bucket indices, counted from 0. */
  outputCol: outputName(),
  /** How many buckets to make. There are fewer where quantiles coincide. */
  numBuckets: withDefault(integerIn(2), 2),
  ...severalColumns,
  /** A number of buckets for each of `inputCols`, in place of `numBuckets`. */
  numBucketsArray: optional(listOf(integerIn(2))),
  /** What the model does with NaN: fail, drop the row (a null too), or use an extra bucket. The fit ignores both. */
  handleInvalid: invalidHandling(),
  /** The error that `fitStream` allows in a quantile's rank, as a share of the rows. `fit` is always exact. */
  relativeError: withDefault(numberIn(0, 1), 0.001),
};

function probabilitiesFor(numBuckets: number, rows: number): number[] {
  // With two buckets for each row, every value is already a split.
  const buckets = Math.min(numBuckets, 2 * rows);
  return Array.from({ length: Math.max(0, buckets - 1) }, (_, i) => (i + 1) / buckets);
}

function splitsOf(found: readonly number[]): number[] {
  if (found.length === 0) {
    const reason = 'There is nothing to fit on: no row holds a number, other than NaN.';
    throw new CinderError('EMPTY_INPUT', reason);
  }
  // Adding 0 turns -0 into 0, as Spark does here.
  const all = [-Infinity, ...found, Infinity].map((split) => split + 0);
  const splits = all.filter((split, i) => split !== all[i - 1]);
  if (splits.length > 2) return splits;
  const reason =
    'Every quantile is infinite, so none can part two buckets. Drop or fill the infinities first.';
  throw new CinderError('INVALID_VALUE', reason);
}

type Splits = { allSplits: number[][] };
type Base = Configurable<
  typeof params,
  LearningEstimator<typeof params, Bucketizer, { allSplits: Rule<number[][]> }>
>;

/** Finds splits that put about as many rows in each bucket. As in Spark, its model is a Bucketizer. */
export class QuantileDiscretizer extends define<Base>(LearningEstimator, {
  name: 'QuantileDiscretizer',
  params,
  spark: 'feature',
}) {
  override learn(planner: Planner, context: FitContext): Learner<Splits> {
    const { handleInvalid, relativeError } = this.params;
    const pairs = columnPairs(this);
    const counts = valueForEach(this, pairs.length, 'numBuckets', 'numBucketsArray');
    const inputs = pairs.map(({ inputCol }) => planner.numbers(inputCol));
    const splits = onEachColumn(inputs, (i) =>
      mapResult(
        columnQuantiles(context, (rows) => probabilitiesFor(counts[i], rows), relativeError, inputs.length),
        (found) => {
          context.report((i + 1) / (inputs.length + 1));
          return splitsOf(found);
        },
      ),
    );
    return learner({
      inputs,
      outputs: pairs.map(({ outputCol }) => outputCol),
      drops: handleInvalid === 'skip' ? 'missing' : undefined,
      accumulator: mapResult(splits, (allSplits) => ({ allSplits })),
    });
  }

  override modelOf({ allSplits }: Splits): Bucketizer {
    const { inputCol, outputCol, inputCols, outputCols, handleInvalid } = this.settings;
    const splits = inputCols ? { splitsArray: allSplits } : { splits: allSplits[0] };
    const settings = { inputCol, outputCol, inputCols, outputCols, handleInvalid, ...splits };
    return new (Bucketizer as unknown as StageClass<Bucketizer>)(settings, { uid: this.uid });
  }
}
