import type { Column } from '../columns/column.js';
import { isMissing, missingRows } from '../columns/missing.js';
import { NumberColumn } from '../columns/number-column.js';
import type { Field } from '../types/field.js';
import type { Planner } from './planner.js';

/** Clears the byte of each row that is null or NaN. */
export function markMissing(column: Column, kept: Uint8Array): void {
  for (const row of missingRows(column)) kept[row] = 0;
}

/** Drops each row in which one of these columns is null or NaN. */
export function skipMissing(planner: Planner, inputs: readonly Field[]): void {
  if (inputs.length === 0) return;
  planner.filter(inputs, {
    row: (cells) => !cells.some(isMissing),
    column(columns) {
      const kept = new Uint8Array(columns[0].length).fill(1);
      for (const column of columns) markMissing(column, kept);
      return new NumberColumn('boolean', kept);
    },
  });
}
