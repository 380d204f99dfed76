import { anyNumber, doubles, listOf, numberIn, oneOf } from '../../../base/validation.js';
import { missingRows } from '../../../columns/missing.js';
import { NumberColumn } from '../../../columns/number-column.js';
import { Table } from '../../../columns/table.js';
import { DataFrame } from '../../../frame/data-frame.js';
import { NUMERIC } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { type Accumulator, adapt, type FitContext, mapResult } from '../../../stats/accumulator.js';
import { mostFrequentCell } from '../../../stats/mode.js';
import { moments } from '../../../stats/moments.js';
import { columnQuantiles } from '../../../stats/stream-quantiles.js';
import { columnPairs } from '../../stage/column-pairs.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, distinctColumns, optional, outputName, withDefault } from '../../stage/param.js';
import { fittedPositions, learnEach, unevenLists } from './by-column.js';
import { deriveFilled } from './fill-step.js';

const params = {
  /** The numeric column to fill. */
  inputCol: optional(columnName),
  /** The filled column, which has the input's type. It may be the input, or any other existing column. */
  outputCol: outputName(),
  /** Several columns, in place of `inputCol`. */
  inputCols: optional(distinctColumns),
  /** An output for each of `inputCols`. */
  outputCols: optional(listOf(columnName)),
  /** What to fill with. Of several modes the smallest is taken, and a whole-number column cuts off a fraction. */
  strategy: withDefault(oneOf('mean', 'median', 'mode'), 'mean'),
  /** The value that is replaced, as well as null. NaN is never learnt from. */
  missingValue: withDefault(anyNumber, NaN),
  /** The error that `fitStream` allows in a median's rank, as a share of the rows. `fit` is always exact. */
  relativeError: withDefault(numberIn(0, 1), 0.001),
};

const learnt = { columns: distinctColumns, surrogates: doubles };

/** A fitted Imputer. */
export class ImputerModel extends model({ name: 'ImputerModel', params, learnt, validate: unevenLists }) {
  /** One row, with the value that fills each input column. */
  get surrogateDF(): DataFrame {
    const { columns, surrogates } = this.learnt;
    return new DataFrame(
      Table.of(columns.map((name, i) => [name, new NumberColumn('double', surrogates.slice(i, i + 1))])),
    );
  }

  protected override plan(planner: Planner): void {
    const positionOf = fittedPositions(this.learnt.columns);
    // Every input is read before any is replaced, since one pair's output may be another's input.
    const outputs = columnPairs(this).map(({ inputCol, outputCol }) => {
      const input = planner.input(inputCol, NUMERIC);
      const surrogate = { value: this.learnt.surrogates[positionOf(inputCol)], type: 'double' } as const;
      const output = { name: outputCol, type: input.type, logicalType: input.logicalType };
      return deriveFilled(planner, input, output, surrogate, this.params.missingValue);
    });
    for (const output of outputs) planner.replace(output);
  }
}

/** The column with null in place of `missingValue`. */
function withoutMarker(column: NumberColumn, missingValue: number): NumberColumn {
  if (Number.isNaN(missingValue)) return column;
  const validity = new Uint8Array(column.length).fill(1);
  for (const row of missingRows(column, missingValue)) validity[row] = 0;
  return new NumberColumn(column.type, column.values, validity);
}

/** Fills the missing values of numeric columns with each one's mean, median or mode. */
export class Imputer extends estimator({ name: 'Imputer', params, model: ImputerModel, spark: 'feature' }) {
  override learn(planner: Planner, context: FitContext): Learning<typeof learnt> {
    const { strategy, missingValue, relativeError } = this.params;
    const pairs = columnPairs(this);
    const isPresent = (value: number): boolean => !Number.isNaN(value) && value !== missingValue;
    const start = (): Accumulator<NumberColumn, number | undefined> => {
      // Spark counts -0 as 0.
      if (strategy === 'mode')
        return mapResult(mostFrequentCell(isPresent), (mode) => (mode === 0 ? 0 : mode));
      if (strategy === 'mean')
        return mapResult(moments(isPresent), ({ mean }) => (Number.isNaN(mean) ? undefined : mean));
      const median = columnQuantiles(context, () => [0.5], relativeError, pairs.length);
      return adapt(
        median,
        (column) => withoutMarker(column, missingValue),
        ([value]) => value,
      );
    };
    const inputs = pairs.map(({ inputCol }) => planner.numbers(inputCol));
    return learnEach(pairs, inputs, start, (columns, surrogates) => ({ columns, surrogates }));
  }
}
