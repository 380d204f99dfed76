import type { Table } from '../columns/table.js';
import { elementType, isArrayType, type SqlType } from '../types/data-type.js';

/** Spark's schema tree uses other names for these types than `dtypes` does. */
const TREE_NAMES: Partial<Record<SqlType, string>> = { int: 'integer', bigint: 'long' };

function branch(indent: string, name: string, type: SqlType, nulls: string): string {
  const line = (typeName: string): string => `${indent}-- ${name}: ${typeName} (${nulls} = true)\n`;
  if (!isArrayType(type)) return line(TREE_NAMES[type] ?? type);
  return line('array') + branch(`${indent}    |`, 'element', elementType(type), 'containsNull');
}

export function schemaString(table: Table): string {
  return `root\n${table.fields.map(({ name, type, logicalType = type }) => branch(' |', name, logicalType, 'nullable')).join('')}`;
}
