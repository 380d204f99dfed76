// The types of the columns in Spark's Parquet files. Each checks and converts a model's values in both directions.
import type { ParquetWriter } from 'hyparquet-writer';
import {
  anyNumber,
  check,
  doubles,
  flag,
  integerIn,
  isList,
  isRecord,
  text,
  where,
} from '../../base/validation.js';
import { digitsOf, elementType, isArrayType, isDecimal, type SqlType } from '../../types/data-type.js';
import { copyRange } from '../../types/vector.js';
import type { Budget } from './budget.js';

type SchemaElement = ParquetWriter['schema'][number];
type Repetition = 'REQUIRED' | 'OPTIONAL';

/** A column's type, whose values are `T` on our side. */
export interface ColumnType<T = unknown> {
  /** Completes "… must be". */
  readonly expected: string;
  /** The type in Spark's description of a file. */
  readonly json: unknown;
  /** Spark keeps Java's primitives as values that cannot be null. */
  readonly isPrimitive?: boolean;
  /** Whether only older releases have the column, so that it is never written. */
  readonly isRetired?: boolean;
  elements(name: string, repetition: Repetition): SchemaElement[];
  /** From what hyparquet gives, or `undefined` if that is not of this type. `budget` pays for making it dense. */
  read(stored: unknown, budget: Budget): T | undefined;
  /** To what hyparquet-writer takes. */
  write(value: T): unknown;
}

export type Columns = Readonly<Record<string, ColumnType>>;
export type RowOf<C extends Columns> = { [K in keyof C]: C[K] extends ColumnType<infer T> ? T : never };

function scalar<T>(
  json: string,
  stored: Partial<SchemaElement>,
  { expected, read }: Pick<ColumnType<T>, 'expected' | 'read'>,
  write: (value: T) => unknown = (value) => value,
): ColumnType<T> {
  return {
    expected,
    json,
    isPrimitive: json !== 'string',
    elements: (name, repetition) => [{ name, repetition_type: repetition, ...stored }],
    read,
    write,
  };
}

const int32 = integerIn(-(2 ** 31));
const safeInteger = where(anyNumber, 'a whole number below 2^53', Number.isSafeInteger);

export const double = scalar('double', { type: 'DOUBLE' }, anyNumber);
export const float = scalar('float', { type: 'FLOAT' }, anyNumber);
export const int = scalar('integer', { type: 'INT32' }, int32);
export const byte = scalar('byte', { type: 'INT32', converted_type: 'INT_8' }, int32);
export const boolean = scalar('boolean', { type: 'BOOLEAN' }, flag);
export const string = scalar('string', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, text);
const date = scalar('date', { type: 'INT32', converted_type: 'DATE' }, int32);
const timestamp = scalar(
  'timestamp',
  {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MICROS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
  },
  anyNumber,
);
/** A count, which a number holds exactly. */
export const long = scalar<number>(
  'long',
  { type: 'INT64' },
  {
    expected: 'a whole number',
    read: (value) => (typeof value === 'bigint' ? Number(value) : int32.read(value)),
  },
  (count) => BigInt(check('A count', count, safeInteger, 'INVALID_MODEL')),
);

/** In the narrowest of the three forms that Spark writes. Its values are unscaled. */
function decimal(type: SqlType): ColumnType<number> {
  const [whole, scale] = digitsOf(type);
  const precision = whole + scale;
  const physical: Partial<SchemaElement> =
    precision <= 18
      ? { type: precision <= 9 ? 'INT32' : 'INT64' }
      : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 };
  const logical = { type: 'DECIMAL', precision, scale } as const;
  return scalar(
    type,
    { ...physical, converted_type: 'DECIMAL', precision, scale, logical_type: logical },
    anyNumber,
  );
}

export function elementsOf(name: string, type: ColumnType): SchemaElement[] {
  return type.elements(name, type.isPrimitive ? 'REQUIRED' : 'OPTIONAL');
}

function repeated(
  name: string,
  repetition: Repetition,
  kind: 'LIST' | 'MAP',
  children: number,
): SchemaElement[] {
  return [
    { name, repetition_type: repetition, converted_type: kind, num_children: 1 },
    { name: kind === 'LIST' ? 'list' : 'key_value', repetition_type: 'REPEATED', num_children: children },
  ];
}

/** hyparquet leaves a repeated group of several members inside the group that holds it. */
function itemsIn<T>(item: ColumnType<T>): ColumnType<T[]>['read'] {
  return (stored, budget) => {
    const list = isRecord(stored) ? Object.values(stored)[0] : stored;
    if (!isList(list)) return undefined;
    const items = Array.from(list, (each) => item.read(each, budget));
    return items.includes(undefined) ? undefined : (items as T[]);
  };
}

export function array<T>(item: ColumnType<T>): ColumnType<readonly T[]> {
  return {
    expected: `an array in which each item is ${item.expected}`,
    json: { type: 'array', elementType: item.json, containsNull: !item.isPrimitive },
    elements: (name, repetition) => [
      ...repeated(name, repetition, 'LIST', 1),
      ...elementsOf('element', item),
    ],
    read: itemsIn(item),
    write: (items) => Array.from(items, (each) => item.write(each)),
  };
}

/** `array(double)`, as the typed array that learnt values are kept in. */
export const doubleArray: ColumnType<Float64Array> = {
  ...array(double),
  read: doubles.read,
  write: (values) => copyRange(values),
};

export function map<K, V>(key: ColumnType<K>, value: ColumnType<V>): ColumnType<{ key: K; value: V }[]> {
  const entry = struct({ key, value });
  return {
    expected: 'a map',
    json: { type: 'map', keyType: key.json, valueType: value.json, valueContainsNull: !value.isPrimitive },
    elements: (name, repetition) => [
      ...repeated(name, repetition, 'MAP', 2),
      ...key.elements('key', 'REQUIRED'),
      ...elementsOf('value', value),
    ],
    read: itemsIn(entry),
    write: (entries) => entries.map((each) => entry.write(each)),
  };
}

export function struct<C extends Columns>(members: C): ColumnType<RowOf<C>> {
  const all = Object.entries(members);
  const written = all.filter(([, type]) => !type.isRetired);
  return {
    expected: `a struct of ${written.map(([name]) => name).join(', ')}`,
    json: {
      type: 'struct',
      fields: written.map(([name, type]) => ({
        name,
        type: type.json,
        nullable: !type.isPrimitive,
        metadata: {},
      })),
    },
    elements: (name, repetition) => [
      { name, repetition_type: repetition, num_children: written.length },
      ...written.flatMap(([key, type]) => elementsOf(key, type)),
    ],
    read(stored, budget) {
      if (!isRecord(stored)) return undefined;
      const entries = all.map(([name, type]) => [name, type.read(stored[name], budget)]);
      return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
    },
    write: (row) => Object.fromEntries(written.map(([name, type]) => [name, type.write(row[name])])),
  };
}

/** A column or member that may be null, or that older releases lack. Either way it is read as null. */
export function optional<T>(type: ColumnType<T>): ColumnType<T | null> {
  return {
    ...type,
    isPrimitive: false,
    read: (stored, budget) => (stored === null || stored === undefined ? null : type.read(stored, budget)),
    write: (value) => (value === null || value === undefined ? null : type.write(value)),
  };
}

/** A column or member that only older releases have. It is read as null from the others, and never written. */
export function retired<T>(type: ColumnType<T>): ColumnType<T | null> {
  return { ...optional(type), isRetired: true };
}

/** A type that is stored as another. `read` gives `undefined` for a value that makes no sense. */
export function storedAs<S, T>(
  type: ColumnType<S>,
  expected: string,
  read: (stored: S, budget: Budget) => T | undefined,
  write: (value: T) => S,
): ColumnType<T> {
  return {
    ...type,
    expected,
    read(stored, budget) {
      const value = type.read(stored, budget);
      return value === undefined ? undefined : read(value, budget);
    },
    write: (value) => type.write(write(value)),
  };
}

/** One of Spark's classes of linear algebra, which is stored as a struct. */
export function userDefined<T>(name: string, type: ColumnType<T>): ColumnType<T> {
  const classes = { class: `org.apache.spark.ml.linalg.${name}`, pyClass: `pyspark.ml.linalg.${name}` };
  return { ...type, json: { type: 'udt', ...classes, sqlType: type.json } };
}

export const vectorUdt = userDefined(
  'VectorUDT',
  struct({ type: byte, size: optional(int), indices: optional(array(int)), values: doubleArray }),
);

/** How Spark stores a table's column, in which any cell or item may be null. */
export function storedType(type: SqlType): ColumnType {
  if (isDecimal(type)) return optional(decimal(type));
  if (isArrayType(type)) return array(storedType(elementType(type)));
  const types = { double, float, int, bigint: long, boolean, string, date, timestamp, vector: vectorUdt };
  return optional<unknown>(types[type as keyof typeof types]);
}
