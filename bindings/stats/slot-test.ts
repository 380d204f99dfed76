// What the statistical tests of each slot against a label have in common.
import { CinderError, type Place } from '../base/errors.js';
import type { VectorRows } from '../base/typed-arrays.js';
import { groupRows } from '../columns/group-rows.js';
import { NumberColumn } from '../columns/number-column.js';
import { allRows, partition } from '../columns/storage.js';
import type { Accumulator, FitContext } from './accumulator.js';

/** `labelCol` is the column that an error about the labels names. */
export type LabelledRows = readonly [matrix: VectorRows, labels: Float64Array, labelCol: string];

/** Gives each slot's p-value, or NaN where the test has no answer. */
export type SlotTest = Accumulator<LabelledRows, Float64Array>;

export type StartTest = (size: number, context: FitContext) => SlotTest;

export function notACategory(holder: string, place: Place): CinderError {
  const reason = `${holder} is NaN, which is not a category. Drop or fill such rows first, as dropna and Imputer do.`;
  return new CinderError('INVALID_VALUE', reason, place);
}

export const byLabel = (a: { label: number }, b: { label: number }): number => a.label - b.label;

/** The rows of each label, in order of first appearance. */
export function classesOf(labels: Float64Array, column: string): { label: number; rows: Uint32Array }[] {
  const missing = labels.findIndex(Number.isNaN);
  if (missing >= 0) throw notACategory('The label', { column, row: missing });
  const { ofRow, firstRows, sizes } = groupRows([new NumberColumn('double', labels)]);
  return partition(allRows(labels.length), ofRow, sizes.length).map((rows, group) => ({
    label: labels[firstRows[group]],
    rows,
  }));
}
