// Turns JSON values into a column of a known type.
import { CinderError, quote } from '../../base/errors.js';
import { allocate } from '../../base/typed-arrays.js';
import { readUtf8, SPACE, writeUtf8 } from '../../base/utf8.js';
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import {
  BigintColumn,
  type NumberBackedType,
  NumberColumn,
  storageFor,
} from '../../columns/number-column.js';
import { StringColumn } from '../../columns/string-column.js';
import type { NamedColumn } from '../../columns/table.js';
import {
  columnType,
  type DataType,
  elementType,
  isArrayType,
  isDatetime,
  isDecimal,
  isFloating,
  type SqlType,
} from '../../types/data-type.js';
import { conversionTo } from '../../types/js-values.js';
import { decimalText } from '../../types/parse-text.js';
import { areVectorMembers, vectorsFrom } from '../structs.js';
import { decimalReader } from '../text/parse-decimal.js';
import { parseDouble } from '../text/parse-double.js';
import { BACKSLASH, Kind, stringAt, STRINGS } from './scanner.js';
import type { NamedValues, Values } from './values.js';

export const NUMBERS = Kind.integer | Kind.double | Kind.quotedDouble;
/** As in Spark, an empty string is null in a column of any type but string. */
export const NON_EMPTY = ~Kind.emptyString;
const ANY = ~0;
const LOWER_T = 0x74;

/** Is told where a value lies that is not of its column's type. Unless it throws, that value's row must be dropped. */
export type Reject = (bytes: Uint8Array, start: number, end: number, type: SqlType) => void;

const refuse: Reject = (bytes, start, end, type) => {
  const found = quote(readUtf8(bytes, start, Math.min(end, start + 256)));
  const reason = `The JSON ${found} is not a value of type ${type}. Correct it, or the schema.`;
  throw new CinderError('WRONG_TYPE', reason);
};

/** Rejects the values of any other kind. */
function requireKinds(values: Values, kinds: number, type: DataType, reject: Reject): void {
  if ((values.kinds & NON_EMPTY & ~kinds) === 0) return;
  values.visit(NON_EMPTY & ~kinds, (_, start, end) => reject(values.bytes, start, end, type));
}

/** A value that is not a string is kept as it was written. */
function toStrings(values: Values): StringColumn {
  const { bytes: source, rows } = values;
  const bytes = allocate(Uint8Array, values.textLength + rows);
  const offsets = new Uint32Array(rows + 1);
  let used = 0;
  let finished = 0;
  const finishRowsBefore = (row: number): void => {
    while (finished < row) {
      bytes[used++] = SPACE;
      offsets[++finished] = used;
    }
  };
  const validity = values.visit(ANY, (row, start, end, kind) => {
    finishRowsBefore(row);
    const quotes = Number((kind & STRINGS) !== 0);
    let [at, to] = [start + quotes, used];
    while (at < end - quotes && !(quotes && source[at] === BACKSLASH)) bytes[to++] = source[at++];
    used = at < end - quotes ? used + writeUtf8(stringAt(source, start, end), bytes, used) : to;
  });
  finishRowsBefore(rows);
  return StringColumn.fromUtf8({ bytes: bytes.subarray(0, used), offsets }, validity);
}

/** The value, if 64 bits hold it. */
export function longAt(bytes: Uint8Array, start: number, end: number): bigint | undefined {
  const approximate = parseDouble(bytes, start, end)!;
  if (Math.abs(approximate) > 2 ** 63) return undefined;
  const exact = BigInt(Number.isSafeInteger(approximate) ? approximate : readUtf8(bytes, start, end));
  return BigInt.asIntN(64, exact) === exact ? exact : undefined;
}

function toBigints(values: Values, reject: Reject): BigintColumn {
  const longs = allocate(BigInt64Array, values.rows);
  const validity = values.visit(NON_EMPTY, (row, start, end, kind) => {
    const long = kind === Kind.integer ? longAt(values.bytes, start, end) : undefined;
    if (long === undefined) reject(values.bytes, start, end, 'bigint');
    else longs[row] = long;
  });
  return new BigintColumn(longs, validity);
}

type ReadNumber = (bytes: Uint8Array, start: number, end: number, kind: number) => number | undefined;

const readDouble: ReadNumber = (bytes, start, end, kind) => {
  if (kind === Kind.quotedDouble) return parseDouble(bytes, start + 1, end - 1);
  // Spark reads -0 as an integer, which has no sign.
  if (kind === Kind.integer) return parseDouble(bytes, start, end)! + 0;
  return kind === Kind.double ? parseDouble(bytes, start, end) : undefined;
};

/** Spark also takes a decimal in quotes, and passes over any commas in it. */
function readDecimal(type: SqlType): ReadNumber {
  const { fromDouble, fromText } = decimalReader(type);
  return (bytes, start, end, kind) => {
    if (kind === Kind.string) {
      const text = decimalText(stringAt(bytes, start, end).replaceAll(',', ''));
      return text === undefined ? undefined : fromText(text);
    }
    const value = fromDouble(readDouble(bytes, start, end, kind) ?? NaN);
    return Number.isNaN(value) ? fromText(readUtf8(bytes, start, end)) : value;
  };
}

function numberReader(type: SqlType): ReadNumber {
  if (isDecimal(type)) return readDecimal(type);
  if (isFloating(type)) return readDouble;
  if (isDatetime(type)) {
    const toDate = conversionTo(type as DataType);
    return (bytes, start, end, kind) =>
      kind === Kind.string ? (toDate(stringAt(bytes, start, end)) as Date | undefined)?.getTime() : undefined;
  }
  if (type === 'boolean')
    return (bytes, start, _, kind) => (kind === Kind.boolean ? Number(bytes[start] === LOWER_T) : undefined);
  return (bytes, start, end, kind) => {
    const value = kind === Kind.integer ? parseDouble(bytes, start, end)! : NaN;
    return (value | 0) === value ? value : undefined;
  };
}

function toNumbers(values: Values, type: SqlType, reject: Reject): NumberColumn {
  const stored = columnType(type) as NumberBackedType;
  const numbers = allocate(storageFor(stored), values.rows);
  const read = numberReader(type);
  const validity = values.visit(NON_EMPTY, (row, start, end, kind) => {
    const value = read(values.bytes, start, end, kind);
    if (value === undefined) reject(values.bytes, start, end, type);
    else numbers[row] = value;
  });
  return new NumberColumn(stored, numbers, validity);
}

function toArrays(values: Values, itemType: DataType, reject: Reject): ArrayColumn {
  requireKinds(values, Kind.array, `array<${itemType}>`, reject);
  const { items, offsets, validity } = values.items();
  return new ArrayColumn(convert(items, itemType, reject), offsets, validity);
}

/** The members of objects as vectors, if that is what every one of them is. */
export function vectorsIn(members: readonly NamedValues[], validity: Uint8Array): Column | undefined {
  if (!areVectorMembers(members.map(([name]) => name))) return undefined;
  const parts: NamedColumn[] = [];
  for (const [name, values] of members) {
    const lists = name === 'indices' || name === 'values' ? values.items() : undefined;
    if (lists ? values.kinds & ~Kind.array || lists.items.kinds & ~NUMBERS : values.kinds & ~Kind.integer)
      return undefined;
    const numbers = toNumbers(lists?.items ?? values, 'double', refuse);
    parts.push([name, lists ? new ArrayColumn(numbers, lists.offsets, lists.validity) : numbers]);
  }
  return vectorsFrom(parts, validity);
}

function toVectors(values: Values): Column {
  let vectors: Column | undefined;
  if (values.kinds & Kind.object) {
    requireKinds(values, Kind.object, 'vector', refuse);
    const { members, validity } = values.members();
    vectors = vectorsIn(members, validity);
  } else {
    const lists = toArrays(values, 'double', refuse);
    vectors = vectorsFrom([['values', lists]], lists.validity ?? new Uint8Array(values.rows).fill(1));
  }
  if (vectors) return vectors;
  const reason =
    'Not every value is a vector: an array of numbers, or {"size", "indices", "values"} with indices that ascend. ' +
    'Read the column with no schema to see its parts.';
  throw new CinderError('WRONG_TYPE', reason);
}

export function convert(values: Values, type: SqlType, reject = refuse): Column {
  if (type === 'string') return toStrings(values);
  if (type === 'bigint') return toBigints(values, reject);
  if (type === 'vector') return toVectors(values);
  return isArrayType(type) ? toArrays(values, elementType(type), reject) : toNumbers(values, type, reject);
}
