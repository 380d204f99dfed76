import { CinderError } from '../base/errors.js';
import { check, checkOptions, flag, isRecord, listOf, rule } from '../base/validation.js';
import { sortRows } from '../columns/sort-rows.js';
import type { Table } from '../columns/table.js';
import { columnNames, columnsOf } from './arguments.js';

export interface OrderByOptions {
  /** The direction for all of the columns, or one for each. The default is `true`. */
  ascending?: boolean | readonly boolean[];
}

export function orderBy(table: Table, args: readonly unknown[]): Table {
  const hasOptions = isRecord(args.at(-1)) || args.at(-1) === undefined;
  const names = check('What to sort by', (hasOptions ? args.slice(0, -1) : args).flat(), columnNames);
  if (names.length === 0) throw new CinderError('INVALID_ARGUMENT', 'Name at least one column to sort by.');
  const { ascending = true } = checkOptions(hasOptions ? args.at(-1) : undefined, {
    ascending: rule<boolean | boolean[]>(
      `true, false or an array of ${names.length} of those`,
      (value) => typeof value === 'boolean' || listOf(flag).read(value)?.length === names.length,
    ),
  });
  const directions = typeof ascending === 'boolean' ? names.map(() => ascending) : ascending;
  return table.take(sortRows(columnsOf(table, names), table.rowCount, directions));
}
