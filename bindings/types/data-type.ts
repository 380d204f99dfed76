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

// The types of expressions, which are those of columns and two more.

/** Spark's name for the type of a bare NULL, and of a column that has held nothing else. */
export const NULL_TYPE = 'void';

export type DecimalType = `decimal(${number},${number})`;

/** No column has the null type, and a decimal's holds doubles. */
export type SqlType = DataType | typeof NULL_TYPE | DecimalType;

export const MAX_PRECISION = 38;

export const isDecimal = (type: SqlType): boolean => type.startsWith('decimal');
export const isIntegral = (type: SqlType): boolean => type === 'int' || type === 'bigint';
export const isFloating = (type: SqlType): boolean => type === 'float' || type === 'double';
export const isExact = (type: SqlType): boolean => isIntegral(type) || isDecimal(type);
export const isNumber = (type: SqlType): boolean => isExact(type) || isFloating(type);
export const isDatetime = (type: SqlType): boolean => type === 'date' || type === 'timestamp';
export const isScalar = (type: SqlType): boolean => type !== 'vector' && !isArrayType(type);

export function columnType(type: SqlType): DataType {
  return type === NULL_TYPE || isDecimal(type) ? 'double' : (type as DataType);
}

/** The digits that an exact type has before and after the point. */
export function digitsOf(type: SqlType): [whole: number, scale: number] {
  if (!isDecimal(type)) return [type === 'int' ? 10 : 20, 0];
  const [precision, scale] = type.match(/\d+/g)!.map(Number);
  return [precision - scale, scale];
}

/** Where there are too many digits, those after the point give way, down to `leastScale`. */
export function decimal(whole: number, scale: number, leastScale = 0): SqlType {
  const kept = Math.min(scale, Math.max(MAX_PRECISION - whole, leastScale));
  return `decimal(${Math.min(whole + scale, MAX_PRECISION)},${kept})`;
}
