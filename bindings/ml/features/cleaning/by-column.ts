// The cleaning stages learn something for each column, and look it up by the column's name.
import { CinderError, quoteAll } from '../../../base/errors.js';
import { positionsOf } from '../../../base/safe-map.js';
import type { Column } from '../../../columns/column.js';
import type { Learner } from '../../../exec/fit/learner.js';
import type { Input } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { type Accumulator, mapResult } from '../../../stats/accumulator.js';
import { type ColumnPair, pairUp } from '../../stage/column-pairs.js';
import { onEachColumn } from '../../stage/learners.js';

/** A fit that learns from each input apart. An accumulator gives `undefined` if it had nothing to learn from. */
export function learnEach<C extends Column, Each, Result>(
  pairs: readonly ColumnPair[],
  inputs: readonly Input<C>[],
  start: () => Accumulator<C, Each | undefined>,
  combine: (columns: string[], results: Each[]) => Result,
): Learner<Result> {
  const required = (result: Each | undefined): Each => {
    if (result !== undefined) return result;
    const reason = 'It has no usable value to learn from. Drop the column, or fill it with fillna.';
    throw new CinderError('EMPTY_INPUT', reason);
  };
  const columns = pairs.map(({ inputCol }) => inputCol);
  const results = onEachColumn(inputs, () => mapResult(start(), required));
  return {
    inputs,
    outputs: pairs.map(({ outputCol }) => outputCol),
    replacesColumns: true,
    accumulator: mapResult(results, (each) => combine(columns, each)),
  };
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
  const pairs = pairUp(inputCols, outputCols);
  for (const { inputCol, outputCol } of pairs) if (outputCol !== inputCol) planner.checkFree(outputCol);
  return pairs;
}
