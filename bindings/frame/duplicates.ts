import { check, nullable } from '../base/validation.js';
import { groupRows, type Groups } from '../columns/group-rows.js';
import type { Table } from '../columns/table.js';
import { columnNames, columnsOf } from './arguments.js';

function duplicateGroups(table: Table, subset: readonly unknown[]): Groups {
  const names =
    check('The subset', subset.length > 1 ? subset.flat() : subset[0], nullable(columnNames)) ?? undefined;
  return groupRows(columnsOf(table, names), table.rowCount);
}

export function dropDuplicates(table: Table, subset: readonly unknown[]): Table {
  return table.keep(duplicateGroups(table, subset).firstRows);
}

export function duplicateCount(table: Table, subset: readonly unknown[]): number {
  return duplicateGroups(table, subset).sizes.reduce((total, size) => (size > 1 ? total + size : total), 0);
}
