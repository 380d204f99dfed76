// SQL's types, and the rules by which Spark's ANSI mode brings two of them together.
import { CinderError } from '../base/cinder-error.js';
import { type DataType, isArrayType } from './data-type.js';

/** `void` is the type of a bare NULL. Neither it nor a decimal can be the type of a column. */
export type SqlType = DataType | 'void' | `decimal(${number},${number})`;

export const MOST_DIGITS = 38;

export const isDecimal = (type: SqlType): boolean => type.startsWith('decimal');
export const isIntegral = (type: SqlType): boolean => type === 'int' || type === 'bigint';
export const isFloating = (type: SqlType): boolean => type === 'float' || type === 'double';
export const isExact = (type: SqlType): boolean => isIntegral(type) || isDecimal(type);
export const isNumber = (type: SqlType): boolean => isExact(type) || isFloating(type);
export const isMoment = (type: SqlType): boolean => type === 'date' || type === 'timestamp';
export const isScalar = (type: SqlType): boolean => type !== 'vector' && !isArrayType(type);

export function columnType(type: SqlType): DataType {
  return type === 'void' || isDecimal(type) ? 'double' : (type as DataType);
}

/** The digits that an exact type has before and after the point. */
export function digitsOf(type: SqlType): [whole: number, scale: number] {
  if (!isDecimal(type)) return [type === 'int' ? 10 : 20, 0];
  const [precision, scale] = type.match(/\d+/g)!.map(Number);
  return [precision - scale, scale];
}

/** Where there are too many digits, those after the point give way, down to `leastScale`. */
export function decimal(whole: number, scale: number, leastScale = 0): SqlType {
  const kept = Math.min(scale, Math.max(MOST_DIGITS - whole, leastScale));
  return `decimal(${Math.min(whole + scale, MOST_DIGITS)},${kept})`;
}

export function wrongTypes(...types: SqlType[]): CinderError {
  return new CinderError('WRONG_TYPE', `It cannot take ${types.join(' with ')}. Convert with CAST.`);
}

function wider(a: SqlType, b: SqlType): SqlType {
  if (a === b || b === 'void') return a;
  if (a === 'void') return b;
  if (isIntegral(a) && isIntegral(b)) return 'bigint';
  if (isExact(a) && isExact(b)) {
    const [[wholeA, scaleA], [wholeB, scaleB]] = [a, b].map(digitsOf);
    return decimal(Math.max(wholeA, wholeB), Math.max(scaleA, scaleB));
  }
  if (isNumber(a) && isNumber(b)) return 'double';
  if (isMoment(a) && isMoment(b)) return 'timestamp';
  const other = a === 'string' ? b : b === 'string' ? a : undefined;
  if (!other || !isScalar(other)) throw wrongTypes(a, b);
  if (isIntegral(other)) return 'bigint';
  return isNumber(other) ? 'double' : other;
}

export function commonType(operands: readonly { type: SqlType }[]): SqlType {
  return operands.reduce<SqlType>((common, { type }) => wider(common, type), 'void');
}
