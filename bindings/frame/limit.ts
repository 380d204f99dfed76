import { check, integerIn } from '../base/validation.js';
import type { Table } from '../columns/table.js';

export function limit(table: Table, rows: unknown): Table {
  const count = check('The number of rows', rows, integerIn(0, Number.MAX_SAFE_INTEGER));
  return count < table.rowCount ? table.slice(0, count) : table;
}
