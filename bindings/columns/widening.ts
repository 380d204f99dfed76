// How a column's type may change from one batch of a stream to the next.
import { elementType, isArrayType } from '../types/data-type.js';
import { ArrayColumn } from './array-column.js';
import type { Column } from './column.js';

/** In the place of a type: there has been no value to show one. */
export const UNSHOWN = 'null';
const LADDERS = [
  ['int', 'bigint', 'double'],
  ['float', 'double'],
  ['date', 'timestamp'],
];

/** The type as far as the cells show it: `null` if all are null, and `array<null>` for arrays with nothing in them. */
export function shownType(column: Column): string {
  if (!(column.validity?.includes(1) ?? column.length)) return UNSHOWN;
  return column instanceof ArrayColumn ? `array<${shownType(column.items)}>` : column.type;
}

/** Whether the values of one shown type are also values of another. */
export function widensTo(from: string, to: string): boolean {
  if (from === to || from === UNSHOWN) return true;
  if (isArrayType(from) && isArrayType(to)) return widensTo(elementType(from), elementType(to));
  return LADDERS.some((types) => types.includes(from) && types.indexOf(from) < types.indexOf(to));
}
