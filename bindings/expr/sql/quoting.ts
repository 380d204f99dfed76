// Users' names and values as Spark SQL, in a form that Spark takes for nothing else.
import { CinderError } from '../../base/errors.js';
import type { Cell, DataType } from '../../types/data-type.js';
import { formatCell } from '../../types/format-cell.js';

/** Spark replaces these before it parses a statement, even inside quotes. */
const REPLACED = /__THIS__|\$\{[^\s}]+\}/;

export function sqlName(name: string): string {
  if (!REPLACED.test(name)) return `\`${name.replaceAll('`', '``')}\``;
  const reason = 'Spark rewrites __THIS__ and ${…} in a statement, even in a quoted name. Rename the column.';
  throw new CinderError('UNSUPPORTED', reason, { column: name });
}

function sqlString(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(/\p{Cc}|\$(?=\{)|_(?=THIS__)/gu, escape)}'`;
}

/** A constant of exactly this type. */
export function sqlValue(value: Cell, type: DataType): string {
  if (value instanceof Date)
    return `${type.toUpperCase()} '${formatCell(value, type)}${type === 'date' ? '' : 'Z'}'`;
  const text = formatCell(value, type);
  if (type === 'string') return sqlString(text);
  if (type === 'boolean' || type === 'int') return text;
  if (type === 'bigint') return `${text}L`;
  // A literal has no infinity, and Spark refuses one near the ends of a float's range.
  return type === 'double' && /^-?[1-9]|^0\.0$/.test(text) && !text.includes('E')
    ? `${text}D`
    : `CAST('${text}' AS ${type.toUpperCase()})`;
}
