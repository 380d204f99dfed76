import { CinderError } from '../../../base/errors.js';
import { formatDouble } from '../../../base/format-number.js';
import { positionsOf } from '../../../base/safe-map.js';
import { allocate } from '../../../base/typed-arrays.js';
import { listOf, numberIn, oneOf } from '../../../base/validation.js';
import { NumberColumn } from '../../../columns/number-column.js';
import { learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import { adapt } from '../../../stats/accumulator.js';
import { type Encodings, encodingsOf, targetStats, TargetTotals } from '../../../stats/target-stats.js';
import type { Attribute, Field } from '../../../types/field.js';
import { checkOneEach, type ColumnPair, pairUp, severalColumns } from '../../stage/column-pairs.js';
import { estimator, model } from '../../stage/define.js';
import { onEachColumn } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, optional, type Values, withDefault } from '../../stage/param.js';
import { errorOrKeep, INDICES, unseenCategory } from './nominal.js';

const params = {
  /** The column of category indices. Null is a category too. */
  inputCol: optional(columnName),
  /** The column of encodings. Left out, it is the input's name followed by `_indexed`. */
  outputCol: optional(columnName),
  ...severalColumns,
  /** The numeric column of targets. Training leaves out the rows in which it is null or NaN. */
  labelCol: withDefault(columnName, 'label'),
  /** For a category that training did not see: fail, or use the mean of all targets. */
  handleInvalid: errorOrKeep(),
  /** Whether the target is 0 or 1, or any number. */
  targetType: withDefault(oneOf('binary', 'continuous'), 'binary'),
  /** The weight of the overall mean in each encoding, as a number of rows. */
  smoothing: withDefault(numberIn(0), 0),
};

const learnt = { stats: listOf(targetStats) };

/** Unlike Spark's other stages, this one takes a mix of the singular and plural parameters. */
function pairsOf({ inputCol, outputCol, inputCols, outputCols }: Values<typeof params>): ColumnPair[] {
  const inputs = inputCol ? [inputCol] : inputCols?.length ? inputCols : undefined;
  const outputs = outputCol ? [outputCol] : (outputCols ?? inputs?.map((name) => `${name}_indexed`));
  return pairUp(inputs, outputs);
}

/** Spark marks the output as nominal, with a label for each distinct encoding. */
function attributeOf({ byCategory, overall }: Encodings): Attribute {
  const all = [...byCategory.values(), overall];
  return {
    kind: 'nominal',
    labels: Array.from(positionsOf(all).values(), (at) => formatDouble(all[at] + 0)),
  };
}

/** A fitted TargetEncoder. An output takes the place of a column of the same name. */
export class TargetEncoderModel extends model({ name: 'TargetEncoderModel', params, learnt }) {
  protected override plan(planner: Planner): void {
    const { handleInvalid, targetType, smoothing } = this.params;
    const pairs = pairsOf(this.params);
    checkOneEach('stats', this.learnt.stats, pairs.length);
    const outputs = pairs.map(({ inputCol, outputCol }, i) => {
      const encodings = encodingsOf(this.learnt.stats[i], targetType === 'binary', smoothing);
      const encode = (category: number | null, row?: number): number => {
        const encoding = encodings.byCategory.get(category);
        if (encoding === undefined && handleInvalid === 'error') throw unseenCategory(category, row);
        return encoding ?? encodings.overall;
      };
      const field: Field = { name: outputCol, type: 'double', attribute: attributeOf(encodings) };
      return planner.derive([planner.numbers(planner.input(inputCol, INDICES))], field, {
        row: ([category]) => encode(category),
        column([column]) {
          const encoded = allocate(Float64Array, column.length);
          for (let row = 0; row < encoded.length; row++)
            encoded[row] = encode(column.isNull(row) ? null : column.values[row], row);
          return new NumberColumn('double', encoded);
        },
      });
    });
    for (const output of outputs) planner.replace(output);
  }
}

function checkBinary(targets: Float64Array, column: string): void {
  const row = targets.findIndex((target) => target !== 0 && target !== 1 && !Number.isNaN(target));
  if (row < 0) return;
  const reason = `A binary target is 0 or 1, not ${formatDouble(targets[row])}. For other numbers, set targetType to 'continuous'.`;
  throw new CinderError('INVALID_VALUE', reason, { column, row });
}

/** Replaces each category index with the mean target of that category's training rows. */
export class TargetEncoder extends estimator({ name: 'TargetEncoder', params, model: TargetEncoderModel }) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const { labelCol, targetType } = this.params;
    const pairs = pairsOf(this.params);
    const inputs = pairs.map(({ inputCol }) => planner.numbers(planner.input(inputCol, INDICES)));
    const withTargets = ([labels, ...columns]: NumberColumn[]): [NumberColumn, Float64Array][] => {
      const targets = labels.toDoubles();
      if (targetType === 'binary') checkBinary(targets, labelCol);
      return columns.map((column) => [column, targets]);
    };
    const totals = onEachColumn(inputs, () => new TargetTotals(targetType === 'binary', labelCol));
    return learner({
      inputs: [planner.numbers(labelCol), ...inputs],
      outputs: pairs.map(({ outputCol }) => outputCol),
      replacesColumns: true,
      accumulator: adapt(totals, withTargets, (stats) => ({ stats })),
    });
  }
}
