import { oneOf } from '../../base/validation.js';
import type { Column } from '../../columns/column.js';
import { isMissing, missingRows } from '../../columns/missing.js';
import { NumberColumn } from '../../columns/number-column.js';
import type { PassPlanner } from '../../exec/fit/pass-planner.js';
import { ANY_TYPE } from '../../plan/accepted.js';
import type { Planner } from '../../plan/planner.js';
import type { Field } from '../../types/field.js';
import type { ColumnPair } from './column-pairs.js';
import { type Param, withDefault } from './param.js';

export type InvalidHandling = 'error' | 'skip' | 'keep';

/** Spark's usual `handleInvalid`. */
export function invalidHandling(): Param<InvalidHandling> {
  return withDefault(oneOf('error', 'skip', 'keep'), 'error');
}

/** Clears the byte of each row that is null or NaN. */
export function markMissing(column: Column, kept: Uint8Array): void {
  for (const row of missingRows(column)) kept[row] = 0;
}

/** Drops each row in which one of these columns is null or NaN. */
export function skipMissing(planner: Planner, inputs: readonly Field[]): void {
  if (inputs.length === 0) return;
  planner.filter(inputs, {
    cell: (cells) => !cells.some(isMissing),
    column(columns) {
      const kept = new Uint8Array(columns[0].length).fill(1);
      for (const column of columns) markMissing(column, kept);
      return new NumberColumn('boolean', kept);
    },
  });
}

/** The outline of a model that knows every value of its training rows, and so can skip only the missing ones. */
export function outlineSkippingMissing(
  planner: PassPlanner,
  pairs: readonly ColumnPair[],
  handling: InvalidHandling,
): void {
  if (handling === 'skip')
    skipMissing(
      planner,
      pairs.map(({ inputCol }) => planner.input(inputCol, ANY_TYPE)),
    );
  for (const { outputCol } of pairs) planner.promise(outputCol);
}
