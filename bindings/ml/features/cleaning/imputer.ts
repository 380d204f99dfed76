import { anyNumber, doubles, listOf, numberIn, oneOf } from '../../../base/validation.js';
import { missingRows } from '../../../columns/missing.js';
import { NumberColumn } from '../../../columns/number-column.js';
import { Table } from '../../../columns/table.js';
import { DataFrame } from '../../../frame/data-frame.js';
import { NUMERIC } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { modeLearner } from '../../../stats/mode.js';
import { RunningMoments } from '../../../stats/running-moments.js';
import { type RunningQuantiles, runningQuantiles } from '../../../stats/running-quantiles.js';
import { columnPairs } from '../../stage/column-pairs.js';
import { estimator, model } from '../../stage/define.js';
import type { Report } from '../../stage/estimator.js';
import type { Learner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, optional, outputName, withDefault } from '../../stage/param.js';
import { type ColumnLearner, distinctColumns, fittedPositions, learnEach, unevenLists } from './by-column.js';
import { fillStep } from './fill-step.js';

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
export class ImputerModel extends model('ImputerModel', params, learnt, unevenLists) {
  /** One row, with the value that fills each input column. */
  get surrogateDF(): DataFrame {
    const { columns, surrogates } = this.learnt;
    return new DataFrame(
      Table.of(columns.map((name, i) => [name, new NumberColumn('double', surrogates.slice(i, i + 1))])),
    );
  }

  /** @internal */
  protected plan(planner: Planner): void {
    const positionOf = fittedPositions(this.learnt.columns);
    // Every input is read before any is replaced, since one pair's output may be another's input.
    const outputs = columnPairs(this).map(({ inputCol, outputCol }) => {
      const input = planner.input(inputCol, NUMERIC);
      const filler = { value: this.learnt.surrogates[positionOf(inputCol)], type: 'double' } as const;
      return fillStep(
        planner,
        input,
        { name: outputCol, type: input.type },
        filler,
        this.params.missingValue,
      );
    });
    for (const output of outputs) planner.replace(output);
  }
}

function meanLearner(counts: (value: number) => boolean): ColumnLearner<NumberColumn, number> {
  const moments = new RunningMoments();
  return {
    accumulate: (column) => moments.accumulate(column, counts),
    finish: () => (Number.isNaN(moments.mean) ? undefined : moments.mean),
  };
}

function medianLearner(missingValue: number, median: RunningQuantiles): ColumnLearner<NumberColumn, number> {
  return {
    accumulate(column) {
      if (Number.isNaN(missingValue)) return median.accumulate(column);
      const validity = new Uint8Array(column.length).fill(1);
      for (const row of missingRows(column, missingValue)) validity[row] = 0;
      median.accumulate(new NumberColumn(column.type, column.values, validity));
    },
    again: () => median.again([0.5]),
    finish: () => median.finish([0.5])[0],
  };
}

/** Fills the missing values of numeric columns with each one's mean, median or mode. */
export class Imputer extends estimator('Imputer', params, ImputerModel) {
  /** @internal */
  learn(planner: Planner, _: Report, isStream: boolean): Learner<GivenLearnt<typeof learnt>> {
    const { strategy, missingValue, relativeError } = this.params;
    const counts = (value: number): boolean => !Number.isNaN(value) && value !== missingValue;
    const start = (): ColumnLearner<NumberColumn, number> => {
      if (strategy === 'median')
        return medianLearner(missingValue, runningQuantiles(isStream, relativeError, inputs.length));
      return strategy === 'mean' ? meanLearner(counts) : modeLearner(counts);
    };
    const inputs = columnPairs(this).map(({ inputCol }) => planner.numbers(inputCol));
    return learnEach(inputs, start, (columns, surrogates) => ({ columns, surrogates }));
  }
}
