import { Table } from '../columns/table.js';
import type { Field } from '../types/field.js';
import type { NamedColumn } from './structs.js';

/** The table of a source that states no types. A column has the last field declared for it, or else is inferred. */
export function inferredTable(
  named: readonly NamedColumn[],
  rowCount: number,
  declared: readonly (Field | undefined)[] = [],
): Table {
  const byName = new Map(declared.map((field) => [field?.name, field]));
  const fields = named.map(([name, { type }]) => byName.get(name) ?? { name, type, isInferred: true });
  const columns = named.map(([, column]) => column);
  return new Table(fields, columns, rowCount);
}
