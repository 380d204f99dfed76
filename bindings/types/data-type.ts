import { type Rule, rule } from '../base/validation.js';
import type { Vector } from './vector.js';

export type NumericType = 'double' | 'float' | 'int' | 'bigint';
export type ScalarType = NumericType | 'boolean' | 'string' | 'date' | 'timestamp';
export type ArrayType = `array<${string}>`;
/** A column's type, by Spark's name for it. */
export type DataType = ScalarType | 'vector' | ArrayType;

/** One value in a table. A `bigint` cell is a number, or a BigInt where a number would lose digits. */
export type Cell = null | number | bigint | boolean | string | Date | Vector | Cell[];

/** A row, by column name. Its cells are untyped, because a table's schema is known only at run time. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Row = Record<string, any>;

const NUMERIC_TYPES: readonly DataType[] = ['double', 'float', 'int', 'bigint'];
const PLAIN_TYPES: readonly string[] = [...NUMERIC_TYPES, 'boolean', 'string', 'date', 'timestamp', 'vector'];
export const MAX_ARRAY_DEPTH = 16;

export function isNumeric(type: DataType): type is NumericType {
  return NUMERIC_TYPES.includes(type);
}

export function isArrayType(type: string): type is ArrayType {
  return type.startsWith('array<') && type.endsWith('>');
}

export function elementType(type: ArrayType): DataType {
  return type.slice('array<'.length, -1) as DataType;
}

function isDataType(type: unknown, depth = 0): boolean {
  if (typeof type !== 'string' || depth > MAX_ARRAY_DEPTH) return false;
  return isArrayType(type) ? isDataType(elementType(type), depth + 1) : PLAIN_TYPES.includes(type);
}

export const dataType: Rule<DataType> = rule(`one of ${PLAIN_TYPES.join(', ')} or array<…>`, isDataType);

/** Reads a row's own cell, so that a column may be called `constructor`. Class getters count as cells too. */
export function cellIn(row: Row, name: string): unknown {
  return hasCell(row, name) ? row[name] : undefined;
}

export function hasCell(row: Row, name: string): boolean {
  return Object.hasOwn(row, name) || (name in row && !(name in Object.prototype));
}

/** Writes a row's cell, so that a column may be called `__proto__`. */
export function setCell(row: Row, name: string, value: unknown): void {
  if (name !== '__proto__') row[name] = value;
  else Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
}
