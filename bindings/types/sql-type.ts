// The types of expressions, which are those of columns and two more.
import { type DataType, isArrayType } from './data-type.js';

/** Spark's name for the type of a bare NULL, and of a column that has held nothing else. */
export const NULL_TYPE = 'void';

/** No column has the null type or a decimal type. */
export type SqlType = DataType | typeof NULL_TYPE | `decimal(${number},${number})`;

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
