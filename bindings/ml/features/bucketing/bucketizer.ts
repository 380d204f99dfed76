import { CinderError, within } from '../../../base/errors.js';
import { formatDouble } from '../../../base/format-number.js';
import { anyNumber, listOf, where } from '../../../base/validation.js';
import { NumberColumn } from '../../../columns/number-column.js';
import type { RunContext } from '../../../columns/scalar-function.js';
import type { Planner } from '../../../plan/planner.js';
import { skipMissing } from '../../../plan/skip-missing.js';
import type { Attribute, Field } from '../../../types/field.js';
import { findBuckets } from '../../../wasm/bucketing.js';
import { checkOneEach, columnPairs, severalColumns } from '../../stage/column-pairs.js';
import { transformer } from '../../stage/define.js';
import { columnName, invalidHandling, optional, outputName } from '../../stage/param.js';

const splitPoints = where(
  listOf(anyNumber),
  'an array of at least three numbers that strictly increase',
  (splits) => splits.length >= 3 && splits.every((split, i) => i === 0 || splits[i - 1] < split),
);

const params = {
  /** The numeric column to put in buckets. */
  inputCol: optional(columnName),
  /** The column of bucket indices, counted from 0. */
  outputCol: outputName(),
  /** The bounds of the buckets. A bucket holds its lower bound, and the last holds its upper bound too. */
  splits: optional(splitPoints),
  ...severalColumns,
  /** Splits for each of `inputCols`. */
  splitsArray: optional(listOf(splitPoints)),
  /** For NaN: fail, drop the row (a null too), or use an extra bucket. A value beyond the splits always fails. */
  handleInvalid: invalidHandling(),
};

/** Whether `value` is at or above `split` in Java's order, in which -0 is below 0. */
function reaches(value: number, split: number): boolean {
  return value > split || (value === split && !(Object.is(value, -0) && Object.is(split, 0)));
}

function bucketOf(value: number, splits: Float64Array, keepsNaN: boolean): number {
  const buckets = splits.length - 1;
  if (Number.isNaN(value)) {
    if (keepsNaN) return buckets;
    const reason = "NaN has no bucket. Fill it first, or set handleInvalid to 'skip' or 'keep'.";
    throw new CinderError('INVALID_VALUE', reason);
  }
  if (!reaches(value, splits[0]) || value > splits[buckets]) {
    const [found, low, high] = [value, splits[0], splits[buckets]].map(formatDouble);
    const reason = `${found} is outside the splits, which run from ${low} to ${high}. Start and end them with -Infinity and Infinity to take any value.`;
    throw new CinderError('INVALID_VALUE', reason);
  }
  let low = 0;
  for (let high = buckets; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (reaches(value, splits[middle])) low = middle;
    else high = middle;
  }
  return low;
}

function bucketColumn(
  { values, validity }: NumberColumn,
  splits: Float64Array,
  keepsNaN: boolean,
  context: RunContext,
): NumberColumn {
  const { buckets, allInside } = findBuckets(values, splits, context.allocate);
  const extra = splits.length - 1;
  for (let row = allInside ? -1 : buckets.indexOf(extra); row >= 0; row = buckets.indexOf(extra, row + 1)) {
    const isAllowed = validity?.[row] === 0 || (keepsNaN && Number.isNaN(values[row]));
    if (!isAllowed) within({ row }, () => bucketOf(values[row], splits, keepsNaN));
  }
  return new NumberColumn('double', buckets, validity);
}

function bucketAttribute(splits: readonly number[]): Attribute {
  const labels = splits.slice(1).map((upper, i) => `${formatDouble(splits[i])}, ${formatDouble(upper)}`);
  return { kind: 'nominal', ordinal: true, labels };
}

/** Replaces each number with the index of the bucket that it falls in. */
export class Bucketizer extends transformer({ name: 'Bucketizer', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const pairs = columnPairs(this);
    const allSplits = this.#splitsFor(pairs.length);
    const keepsNaN = this.params.handleInvalid === 'keep';
    const inputs = pairs.map(({ inputCol }) => planner.numbers(inputCol));
    if (this.params.handleInvalid === 'skip') skipMissing(planner, inputs);
    pairs.forEach(({ outputCol }, i) => {
      const splits = Float64Array.from(allSplits[i]);
      const field: Field = { name: outputCol, type: 'double', attribute: bucketAttribute(allSplits[i]) };
      const output = planner.derive([inputs[i]], field, {
        row: ([value]) => (value === null ? null : bucketOf(value, splits, keepsNaN)),
        column: ([column], context) => bucketColumn(column, splits, keepsNaN, context),
      });
      planner.add(output);
    });
  }

  #splitsFor(columns: number): readonly (readonly number[])[] {
    const { inputCol, splits, splitsArray } = this.params;
    const lists = inputCol === undefined ? splitsArray : splits && [splits];
    const advice = 'Set splits with inputCol, or splitsArray with inputCols';
    if (!lists) throw new CinderError('MISSING_PARAM', `${advice}.`);
    if (splits && splitsArray) throw new CinderError('INVALID_PARAM', `${advice}, but not both.`);
    checkOneEach('splitsArray', lists, columns);
    return lists;
  }
}
