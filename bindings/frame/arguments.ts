// What several verbs take.
import { CinderError } from '../base/errors.js';
import { listOf, type Rule, text } from '../base/validation.js';
import type { Column } from '../columns/column.js';
import { asNumbers, type NumberColumn } from '../columns/number-column.js';
import type { Table } from '../columns/table.js';
import { isNumeric } from '../types/data-type.js';

/** One column's name, or several. */
export type Names = string | readonly string[];

export const columnNames: Rule<readonly string[], Names> = {
  expected: 'a column name or an array of them',
  read: (value) => (typeof value === 'string' ? [value] : listOf(text).read(value)),
};

/** The columns of these names, or all of them. */
export function columnsOf(table: Table, names: readonly string[] | undefined): readonly Column[] {
  return names?.map((name) => table.column(name)) ?? table.columns;
}

export function numericColumn(table: Table, name: string): NumberColumn {
  const column = table.column(name);
  if (isNumeric(column.type)) return asNumbers(column);
  throw new CinderError('WRONG_TYPE', `It must be numeric, but its type is ${column.type}.`, {
    column: name,
  });
}
