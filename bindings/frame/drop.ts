import { check } from '../base/validation.js';
import type { Table } from '../columns/table.js';
import { columnNames } from './arguments.js';

export function drop(table: Table, names: unknown): Table {
  const dropped = new Set(check('What to drop', names, columnNames));
  return table.select(table.names.filter((name) => !dropped.has(name)));
}
