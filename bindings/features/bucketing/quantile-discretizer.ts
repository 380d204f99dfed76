import type { NumberColumn } from '../../data/number-column.js';
import { quantiles } from '../../data/quantiles.js';
import { CinderError, within } from '../../errors/cinder-error.js';
import { integerIn, listOf, numberIn } from '../../errors/rules.js';
import type { Table } from '../../frame/table.js';
import { columnPairs } from '../../stage/column-pairs.js';
import { type Configurable, define } from '../../stage/define.js';
import { Estimator, type FitOptions, reporter } from '../../stage/estimator.js';
import { invalidHandling } from '../../stage/invalid-rows.js';
import { columnName, optional, outputName, withDefault } from '../../stage/param.js';
import { Planner } from '../../stage/planner.js';
import { runRows } from '../../stage/run-table.js';
import type { StageClass } from '../../stage/stage.js';
import { Bucketizer } from './bucketizer.js';
import { valueForEach } from './value-for-each.js';

const params = {
  /** The numeric column to put in buckets. */
  inputCol: optional(columnName),
  /** The column of bucket indices, counted from 0. */
  outputCol: outputName(),
  /** How many buckets to make. There are fewer where quantiles coincide. */
  numBuckets: withDefault(integerIn(2), 2),
  /** Several columns, in place of `inputCol`. */
  inputCols: optional(listOf(columnName)),
  /** An output for each of `inputCols`. */
  outputCols: optional(listOf(columnName)),
  /** A number of buckets for each of `inputCols`, in place of `numBuckets`. */
  numBucketsArray: optional(listOf(integerIn(2))),
  /** What the model does with NaN: fail, drop the row (a null too), or use an extra bucket. The fit ignores both. */
  handleInvalid: invalidHandling(),
  /** The error that Spark allows in a quantile's rank. It has no effect here, where quantiles are exact. */
  relativeError: withDefault(numberIn(0, 1), 0.001),
};

function splitsOf(column: NumberColumn, numBuckets: number): number[] {
  // With two buckets for each row, every value is already a split.
  const buckets = Math.min(numBuckets, 2 * column.length);
  const found = quantiles(
    [column],
    Array.from({ length: buckets - 1 }, (_, i) => (i + 1) / buckets),
  );
  if (found.length === 0)
    throw new CinderError(
      'EMPTY_INPUT',
      'There is nothing to fit on: no row holds a number, other than NaN.',
    );
  // A Set turns -0 into 0, as Spark does here.
  const splits = [...new Set([-Infinity, ...found, Infinity])];
  if (splits.length > 2) return splits;
  throw new CinderError(
    'INVALID_VALUE',
    'Every quantile is infinite, so none can part two buckets. Drop or fill the infinities first.',
  );
}

type Base = Configurable<typeof params, Estimator<typeof params, Bucketizer>>;

/** Finds splits that put about as many rows in each bucket. As in Spark, its model is a Bucketizer. */
export class QuantileDiscretizer extends define<Base>(Estimator, { name: 'QuantileDiscretizer', params }) {
  /** @internal */
  fitTable(table: Table, options: FitOptions): Bucketizer {
    const source = this.kind.name;
    const report = reporter(source, options);
    const allSplits = within({ source }, () => {
      const pairs = columnPairs(this);
      const counts = valueForEach(this, pairs.length, 'numBuckets', 'numBucketsArray');
      const planner = new Planner(table);
      const inputs = pairs.map(({ inputCol }) => planner.numbers(inputCol));
      for (const { outputCol } of pairs) planner.checkFree(outputCol);
      return runRows(planner.finish(inputs), table).columns.map((column, i) => {
        report(i / pairs.length);
        return within({ column: pairs[i].inputCol }, () => splitsOf(column as NumberColumn, counts[i]));
      });
    });
    report(1);
    const { inputCol, outputCol, inputCols, outputCols, handleInvalid } = this.settings;
    const splits = inputCols ? { splitsArray: allSplits } : { splits: allSplits[0] };
    const settings = { inputCol, outputCol, inputCols, outputCols, handleInvalid, ...splits };
    return new (Bucketizer as unknown as StageClass<Bucketizer>)(settings, { uid: this.uid }).remember(table);
  }
}
