import { CinderError, locate, quote } from '../base/errors.js';
import { isList } from '../base/validation.js';
import { inferredType } from './coercion.js';
import { type DataType, MAX_ARRAY_DEPTH, NULL_TYPE, type SqlType } from './data-type.js';
import { isPlainVector } from './vector.js';

function typeOfValue(value: unknown, depth: number): SqlType {
  if (value === null || value === undefined) return NULL_TYPE;
  if (typeof value === 'number') return 'double';
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint')
    return typeof value as SqlType;
  if (value instanceof Date) return 'timestamp';
  if (isPlainVector(value)) return 'vector';
  if (isList(value) && depth < MAX_ARRAY_DEPTH) {
    if (!Array.isArray(value) && !(value instanceof BigInt64Array)) return 'vector';
    let items: SqlType = NULL_TYPE;
    for (let i = 0; i < value.length; i++) items = merge(items, typeOfValue(value[i], depth + 1), value[i]);
    return `array<${items}>`;
  }
  const reason = `A cell cannot hold ${quote(value)}. Use a number, string, boolean, BigInt, Date, vector, array or null.`;
  throw new CinderError('WRONG_TYPE', reason);
}

function merge(seen: SqlType, next: SqlType, value: unknown): SqlType {
  const type = inferredType(seen, next);
  if (type) return type;
  const reason = `${quote(value)} is a ${next}, but earlier values are ${seen}. Convert them to one type.`;
  throw new CinderError('WRONG_TYPE', reason);
}

function settle(type: SqlType): DataType | undefined {
  return type === NULL_TYPE ? undefined : (type.replace(NULL_TYPE, 'string') as DataType);
}

/** The type of one JS value, or `undefined` for a null. */
export function inferType(value: unknown): DataType | undefined {
  return settle(typeOfValue(value, 0));
}

/** The type that holds all of the values, or `undefined` if they are all null. */
export function inferColumnType(values: ArrayLike<unknown>): DataType | undefined {
  let type: SqlType = NULL_TYPE;
  let row = 0;
  try {
    for (; row < values.length; row++) type = merge(type, typeOfValue(values[row], 0), values[row]);
  } catch (error) {
    throw locate(error, { row });
  }
  return settle(type);
}
