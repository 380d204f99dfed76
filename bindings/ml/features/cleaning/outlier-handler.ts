import { CinderError } from '../../../base/errors.js';
import { anyNumber, integerIn, listOf, oneOf } from '../../../base/validation.js';
import { sqlName } from '../../../expr/sql/quoting.js';
import { NUMERIC } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { FitContext } from '../../../stats/accumulator.js';
import { type Bounds, outlierMethod, outlierThreshold, usualRange } from '../../../stats/outliers.js';
import { digitsOf, isExact } from '../../../types/data-type.js';
import { roundDouble } from '../../../types/decimal.js';
import type { Field } from '../../../types/field.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import {
  columnName,
  distinctColumns,
  optional,
  required,
  type Values,
  withDefault,
} from '../../stage/param.js';
import type { SparkEquivalent } from '../../stage/spark-form.js';
import { anyOf, isOutlierSql, replacingOutliersSql, statementFor } from './as-sql.js';
import { fittedPositions, learnEach, pairsInPlace, unevenLists } from './by-column.js';
import { deriveFlags, deriveReplaced, dropOutliers } from './outlier-steps.js';

const params = {
  /** The numeric columns to examine. */
  inputCols: required(distinctColumns),
  /** An output for each of `inputCols`. If it is not set the inputs are replaced, but `flag` needs it. */
  outputCols: optional(listOf(columnName)),
  /** `zscore` measures from the mean in sample deviations, and `iqr` from the quartiles in interquartile ranges. */
  method: withDefault(outlierMethod, 'zscore'),
  /** How far away a value may be. If it is not set, it is 3 for `zscore` and 1.5 for `iqr`. */
  threshold: optional(outlierThreshold),
  /** Add a boolean column, drop the row, or put the nearer bound, the mean or the median in the value's place. */
  action: withDefault(oneOf('flag', 'drop', 'clip', 'mean', 'median'), 'flag'),
  /** The decimal places to round a replacement to, with halves away from 0. */
  decimals: optional(integerIn(-308, 308)),
};

const numbers = listOf(anyNumber);
const learnt = {
  columns: distinctColumns,
  lowerBounds: numbers,
  upperBounds: numbers,
  means: numbers,
  medians: numbers,
};

function outlierPairs(planner: Planner, settings: Values<typeof params>): ColumnPair[] {
  const pairs = pairsInPlace(planner, settings);
  if (settings.action !== 'flag') return pairs;
  if (!settings.outputCols) {
    const reason = "Set outputCols to name the flags, or set action to 'drop', 'clip', 'mean' or 'median'.";
    throw new CinderError('MISSING_PARAM', reason);
  }
  for (const { outputCol } of pairs) planner.checkFree(outputCol);
  return pairs;
}

/** The nearest float that is not outside a bound. `inward` is 1 for a lower bound and -1 for an upper. */
function floatInside(bound: number, inward: number): number {
  const nearest = Math.fround(bound);
  if (!((nearest - bound) * inward < 0)) return nearest;
  // A little over half of the gap between floats rounds to the next one.
  return Math.fround(nearest + inward * Math.max(Math.abs(nearest) * 2 ** -24 * 1.001, 2 ** -149));
}

const round = (value: number, decimals: number | undefined): number =>
  decimals === undefined ? value : roundDouble(value, decimals, 'half up') + 0;

/** A fitted OutlierHandler. Its lists follow the `inputCols` that it was fitted on. */
export class OutlierHandlerModel extends model({
  name: 'OutlierHandlerModel',
  params,
  learnt,
  validate: (saved) =>
    unevenLists(saved) ||
    (saved.lowerBounds.some((lower, i) => !(lower <= saved.upperBounds[i])) &&
      'A lower bound is not at or below its upper bound.'),
}) {
  /** The least value of each column that is no outlier. */
  get lowerBounds(): readonly number[] {
    return this.learnt.lowerBounds;
  }

  /** The greatest value of each column that is no outlier. */
  get upperBounds(): readonly number[] {
    return this.learnt.upperBounds;
  }

  /** The mean of each column's finite values, outliers included. */
  get means(): readonly number[] {
    return this.learnt.means;
  }

  /** The median of each column, outliers included. */
  get medians(): readonly number[] {
    return this.learnt.medians;
  }

  protected override plan(planner: Planner): void {
    const { action } = this.params;
    const pairs = outlierPairs(planner, this.params);
    const inputs = pairs.map(({ inputCol }) => planner.input(inputCol, NUMERIC));
    const bounds = inputs.map(({ name }) => this.#bounds(name));
    if (action === 'drop') dropOutliers(planner, inputs, bounds);
    pairs.forEach(({ outputCol }, i) => {
      const input = inputs[i];
      if (action === 'flag') planner.add(deriveFlags(planner, input, outputCol, bounds[i]));
      else if (action === 'drop') planner.replace(planner.relabel(input, { name: outputCol }));
      else planner.replace(deriveReplaced(planner, input, outputCol, bounds[i], this.#replacements(input)));
    });
  }

  override sparkEquivalent(): SparkEquivalent {
    const { action, inputCols, outputCols = inputCols } = this.params;
    const isOutlier = (column: string): string => isOutlierSql(column, this.#bounds(column));
    if (action === 'drop')
      return statementFor(this.params, sqlName, `NOT ${anyOf(inputCols.map(isOutlier))}`);
    if (action === 'flag') {
      if (inputCols.every((name, i) => name !== outputCols[i])) return statementFor(this.params, isOutlier);
      throw new CinderError('MISSING_PARAM', 'Set outputCols to new names for the flags.');
    }
    const fields = new Map(this.inputSchema.map((field) => [field.name, field]));
    return statementFor(this.params, (name) => {
      const field = fields.get(name) ?? { name, type: 'double' };
      return replacingOutliersSql(field, this.#bounds(name), this.#replacements(field));
    });
  }

  #positionOf(column: string): number {
    return this.once('positions', () => fittedPositions(this.learnt.columns))(column);
  }

  #bounds(column: string): Bounds {
    const position = this.#positionOf(column);
    return [this.lowerBounds[position], this.upperBounds[position]];
  }

  /** What takes the place of a value that is too low, and of one that is too high. */
  #replacements({ name, type: stored, logicalType: type = stored }: Field): Bounds {
    const { action, decimals } = this.params;
    if (action !== 'clip') {
      const middle = round((action === 'mean' ? this.means : this.medians)[this.#positionOf(name)], decimals);
      return [middle, middle];
    }
    const [lower, upper] = this.#bounds(name).map((bound) => round(bound, decimals));
    if (type === 'float' && decimals === undefined) return [floatInside(lower, 1), floatInside(upper, -1)];
    // Rounding to the column's digits could leave a number outside the bounds.
    if (!isExact(type)) return [lower, upper];
    const [, scale] = digitsOf(type);
    return [roundDouble(lower, scale, 'ceiling'), roundDouble(upper, scale, 'floor')];
  }
}

/** Learns the usual range of numeric columns, and flags, drops or replaces what is outside. Spark has no such stage. */
export class OutlierHandler extends estimator({
  name: 'OutlierHandler',
  params,
  model: OutlierHandlerModel,
}) {
  override learn(planner: Planner, context: FitContext): Learning<typeof learnt> {
    const pairs = outlierPairs(planner, this.params);
    const inputs = pairs.map(({ inputCol }) => planner.numbers(inputCol));
    const fit = learnEach(
      pairs,
      inputs,
      () => usualRange(context, this.params, inputs.length),
      (columns, results) => ({
        columns,
        lowerBounds: results.map(({ bounds }) => bounds[0]),
        upperBounds: results.map(({ bounds }) => bounds[1]),
        means: results.map(({ mean }) => mean),
        medians: results.map(({ median }) => median),
      }),
    );
    return { ...fit, drops: this.params.action === 'drop' ? 'others' : undefined };
  }
}
