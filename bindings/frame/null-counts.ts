import { missingRows } from '../data/missing.js';
import type { Table } from './table.js';

export function nullCounts(table: Table): Record<string, number> {
  return Object.fromEntries(table.names.map((name) => [name, missingRows(table.column(name)).length]));
}
