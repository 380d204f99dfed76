// The cleaning stages learn something for each column, and look it up by the column's name.
import { CinderError } from '../../../base/cinder-error.js';
import { quoteAll } from '../../../base/messages.js';
import { areDistinct, positionsOf } from '../../../base/safe-map.js';
import { listOf, where } from '../../../base/validation.js';
import type { Column } from '../../../columns/column.js';
import type { Input } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { type ColumnPair, columnPairs } from '../../stage/column-pairs.js';
import { type Learner, learner } from '../../stage/learner.js';
import { columnName } from '../../stage/param.js';

export const distinctColumns = where(
  listOf(columnName),
  'an array of one or more column names, none of them repeated',
  (names) => names.length > 0 && areDistinct(names),
);

/** Learns from one column, a batch at a time. */
export interface ColumnLearner<C extends Column, Result> {
  accumulate(column: C): void;
  again?(): boolean;
  /** `undefined` if the column had nothing to learn from. */
  finish(): Result | undefined;
}

/** A fit that learns from each input apart. `combine` gets their names and results. */
export function learnEach<C extends Column, Each, Result>(
  inputs: readonly Input<C>[],
  start: () => ColumnLearner<C, Each>,
  combine: (columns: string[], results: Each[]) => Result,
): Learner<Result> {
  const names = inputs.map(({ name }) => name);
  const learners = inputs.map(start);
  const finish = (column: string, i: number): Each => {
    const result = learners[i].finish();
    if (result !== undefined) return result;
    const reason = 'It has no usable value to learn from. Drop the column, or fill it with fillna.';
    throw new CinderError('EMPTY_INPUT', reason, { column });
  };
  return learner({
    inputs,
    accumulate: (columns) => learners.forEach((each, i) => each.accumulate(columns[i] as C)),
    again: () => learners.map((each) => each.again?.()).includes(true),
    finish: () => combine(names, names.map(finish)),
  });
}

/** What is wrong with a saved model whose lists do not each have an item for every column. */
export function unevenLists({ columns, ...lists }: Record<string, { length: number }>): string | false {
  const uneven = Object.keys(lists).find((name) => lists[name].length !== columns.length);
  return uneven !== undefined && `${uneven} and columns differ in length.`;
}

/** Gives a function that finds a column among those that a model was fitted on. */
export function fittedPositions(columns: readonly string[]): (name: string) => number {
  const positions = positionsOf(columns);
  return (column) => {
    const position = positions.get(column);
    if (position !== undefined) return position;
    const reason = `The model was fitted on ${quoteAll(columns)}, and not on this. Rename the column, or fit again.`;
    throw new CinderError('INVALID_PARAM', reason, { column });
  };
}

/** The columns of a stage whose outputs are its inputs unless it names others. No other column is written over. */
export function pairsInPlace(
  planner: Planner,
  { inputCols, outputCols = inputCols }: { inputCols: readonly string[]; outputCols?: readonly string[] },
): ColumnPair[] {
  const settings = { inputCols, outputCols };
  const pairs = columnPairs({ settings, params: settings });
  for (const { inputCol, outputCol } of pairs) if (outputCol !== inputCol) planner.checkFree(outputCol);
  return pairs;
}
