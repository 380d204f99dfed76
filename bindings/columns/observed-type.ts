import { NULL_TYPE, type SqlType } from '../types/sql-type.js';
import { ArrayColumn } from './array-column.js';
import type { Column } from './column.js';

/** The type as far as the cells show it: the null type if all are null, and an array of that if all are empty. */
export function observedType(column: Column): SqlType {
  if (!(column.validity?.includes(1) ?? column.length)) return NULL_TYPE;
  return column instanceof ArrayColumn ? `array<${observedType(column.items)}>` : column.type;
}
