import type { Table } from '../columns/table.js';
import { escapeControls, showString } from './show.js';

const PREVIEWED_ROWS = 10;
const PREVIEWED_COLUMNS = 12;

/** One line, such as `DataFrame[age: double, name: string] with 3 rows`. */
export function headline({ fields, rowCount }: Table): string {
  const columns = fields
    .slice(0, PREVIEWED_COLUMNS)
    .map(({ name, type }) => `${escapeControls(name)}: ${type}`);
  if (fields.length > columns.length) columns.push(`and ${fields.length - columns.length} more`);
  return `DataFrame[${columns.join(', ')}] with ${rowCount} ${rowCount === 1 ? 'row' : 'rows'}`;
}

/** The headline over the table's top left corner. */
export function preview(table: Table): string {
  const corner = table.select(table.names.slice(0, PREVIEWED_COLUMNS));
  return `${headline(table)}\n${showString(corner, PREVIEWED_ROWS, undefined).trimEnd()}`;
}
