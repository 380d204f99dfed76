import { CinderError, quote } from '../base/errors.js';
import { isList } from '../base/validation.js';
import {
  type Cell,
  type DataType,
  elementType,
  isArrayType,
  type ScalarType,
  type SqlType,
} from './data-type.js';
import { toVector } from './vector.js';

export const DAY_MILLISECONDS = 86_400_000;
export const startOfDay = (milliseconds: number): number =>
  Math.floor(milliseconds / DAY_MILLISECONDS) * DAY_MILLISECONDS;

const ISO_DATETIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** A 64-bit integer in the form that cells have: a number wherever that is exact. */
export function bigintCell(value: bigint): number | bigint {
  const approximate = Number(value);
  return Number.isSafeInteger(approximate) ? approximate : value;
}

/** Takes ISO text too, since that is how a Date comes through JSON. Without a zone it is UTC. */
function toDate(value: unknown): Date | undefined {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value;
  const parts = typeof value === 'string' ? ISO_DATETIME.exec(value) : null;
  if (!parts) return undefined;
  const [, day, time = '00:00', zone = 'Z'] = parts;
  // JavaScript would turn February 30 into March 2.
  const dayExists = new Date(day).getUTCDate() === Number(day.slice(-2));
  return dayExists ? toDate(new Date(`${day}T${time}${zone}`)) : undefined;
}

function toDouble(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' ? Number(value) : undefined;
}

/** For each type: the cell that a JS value stands for, or `undefined` if it has none. */
const CONVERSIONS: Record<ScalarType, (value: unknown) => Cell | undefined> = {
  double: toDouble,
  float(value) {
    const double = toDouble(value);
    return double === undefined ? undefined : Math.fround(double);
  },
  int(value) {
    const double = toDouble(value);
    return double !== undefined && (double | 0) === double ? double | 0 : undefined;
  },
  bigint(value) {
    if (Number.isSafeInteger(value)) return (value as number) + 0;
    const exact = Number.isInteger(value) ? BigInt(value as number) : value;
    return typeof exact === 'bigint' && BigInt.asIntN(64, exact) === exact ? bigintCell(exact) : undefined;
  },
  boolean: (value) => (typeof value === 'boolean' ? value : undefined),
  string: (value) => (typeof value === 'string' ? value : undefined),
  date(value) {
    // As in Spark's cast, text gives the day that it spells, whatever its zone.
    const date = toDate(value) && toDate(typeof value === 'string' ? value.slice(0, 10) : value);
    return date && new Date(startOfDay(date.getTime()));
  },
  timestamp: toDate,
};

/** Turns a JS value that is not null into a cell of `type`, or gives `undefined` if it is not one. */
export function conversionTo(type: DataType): (value: unknown) => Cell | undefined {
  if (type === 'vector') return toVector;
  if (!isArrayType(type)) return CONVERSIONS[type];
  const convertItem = conversionTo(elementType(type));
  return (value) => {
    if (!isList(value)) return undefined;
    const items = Array.from(value, (item) =>
      item === null || item === undefined ? null : convertItem(item),
    );
    return items.includes(undefined) ? undefined : (items as Cell[]);
  };
}

export function wrongCell(value: unknown, type: SqlType): CinderError {
  const reason = `${quote(value)} is not a value of the column's type, ${type}. Convert it, or use null for a missing value.`;
  return new CinderError('WRONG_TYPE', reason);
}
