import { type NamedColumn, Table } from '../columns/table.js';
import type { Field } from '../types/field.js';

/** The table of a source that states no types. A column has the last field declared for it, or else is inferred. */
export function inferredTable(
  named: readonly NamedColumn[],
  rowCount: number,
  declared: readonly (Field | undefined)[] = [],
): Table {
  const byName = new Map(declared.map((field) => [field?.name, field]));
  return Table.of(
    named.map(([name, column]) => [name, column, byName.get(name) ?? { isInferred: true }]),
    rowCount,
  );
}
