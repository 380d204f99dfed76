import { missingRows } from '../columns/missing.js';
import type { Table } from '../columns/table.js';

export function nullCounts(table: Table): Record<string, number> {
  return Object.fromEntries(table.names.map((name) => [name, missingRows(table.column(name)).length]));
}
