import { check, text } from '../base/validation.js';
import { Table } from '../columns/table.js';

export function withColumnRenamed(table: Table, existing: unknown, replacement: unknown): Table {
  check('The old name', existing, text);
  const name = check('The new name', replacement, text);
  const fields = table.fields.map((field) => (field.name === existing ? { ...field, name } : field));
  return new Table(fields, table.columns, table.rowCount);
}
