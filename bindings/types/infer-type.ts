import { CinderError, locate } from '../base/cinder-error.js';
import { quote } from '../base/messages.js';
import { isList } from '../base/validation.js';
import { type DataType, DEEPEST_ARRAY } from './data-type.js';
import { isPlainVector } from './vector.js';

/** Where nothing but nulls was seen, a type holds this word, as in `array<?>`. */
const UNKNOWN = '?';

function typeOfValue(value: unknown, depth: number): string {
  if (value === null || value === undefined) return UNKNOWN;
  if (typeof value === 'number') return 'double';
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint')
    return typeof value;
  if (value instanceof Date) return 'timestamp';
  if (isPlainVector(value)) return 'vector';
  if (isList(value) && depth < DEEPEST_ARRAY) {
    if (!Array.isArray(value) && !(value instanceof BigInt64Array)) return 'vector';
    let items = UNKNOWN;
    for (let i = 0; i < value.length; i++) items = merge(items, typeOfValue(value[i], depth + 1), value[i]);
    return `array<${items}>`;
  }
  const reason = `A cell cannot hold ${quote(value)}. Use a number, string, boolean, BigInt, Date, vector, array or null.`;
  throw new CinderError('WRONG_TYPE', reason);
}

function merge(seen: string, next: string, value: unknown): string {
  if (seen === next || next === UNKNOWN) return seen;
  if (seen === UNKNOWN) return next;
  const pair = [seen, next].sort().join(' ');
  // A bigint column gives its small cells back as numbers, and those must make the same column again.
  if (pair === 'bigint double') return 'bigint';
  if (pair === 'array<double> vector' || pair === `array<${UNKNOWN}> vector`) return 'vector';
  if (seen.startsWith('array<') && next.startsWith('array<')) {
    return `array<${merge(seen.slice(6, -1), next.slice(6, -1), value)}>`;
  }
  const reason = `${quote(value)} is a ${next}, but earlier values are ${seen}. Convert them to one type.`;
  throw new CinderError('WRONG_TYPE', reason);
}

function settle(type: string): DataType | undefined {
  return type === UNKNOWN ? undefined : (type.replace(UNKNOWN, 'string') as DataType);
}

/** The type of one JS value, or `undefined` for a null. */
export function inferType(value: unknown): DataType | undefined {
  return settle(typeOfValue(value, 0));
}

/** The type that holds all of the values, or `undefined` if they are all null. */
export function inferColumnType(values: ArrayLike<unknown>): DataType | undefined {
  let type = UNKNOWN;
  let row = 0;
  try {
    for (; row < values.length; row++) type = merge(type, typeOfValue(values[row], 0), values[row]);
  } catch (error) {
    throw locate(error, { row });
  }
  return settle(type);
}
