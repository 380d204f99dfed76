// JSON has no NaN, infinities, -0 or 64-bit integers, so those are written as tagged objects.
import { checkDenseSize, checkLimit } from '../../base/limits.js';
import { allocate } from '../../base/typed-arrays.js';
import {
  anyNumber,
  check,
  doubles,
  FilledArray,
  integerIn,
  isList,
  isRecord,
  oneOf,
  recordOf,
  text,
  where,
} from '../../base/validation.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Is told of memory that a model will take and its JSON does not, and throws if the sum is too much. */
export type Spend = (bytes: number) => void;

const MIN_FILLED_LENGTH = 256;

function encodeNumber(value: number): Json {
  if (Object.is(value, -0)) return { $number: '-0' };
  return Number.isFinite(value) ? value : { $number: String(value) };
}

/** The value that more than half of the array holds, if any does; otherwise an arbitrary one. */
function majority(values: Float64Array): number {
  let leader = 0;
  let lead = 0;
  for (const value of values) {
    if (lead === 0) leader = value;
    lead += Object.is(value, leader) ? 1 : -1;
  }
  return leader;
}

/** A model fitted on hashed features has one value in most of its slots, which is written once. */
function encodeFilled(all: Float64Array): Json | undefined {
  if (all.length < MIN_FILLED_LENGTH) return undefined;
  const fill = majority(all);
  const indices: number[] = [];
  all.forEach((value, index) => Object.is(value, fill) || indices.push(index));
  if (indices.length > all.length / 2) return undefined;
  const values = indices.map((index) => encodeNumber(all[index]));
  return { $filled: { length: all.length, fill: encodeNumber(fill), indices, values } };
}

function decodeFilled(saved: unknown, spend: Spend): FilledArray {
  const shape = recordOf({ length: integerIn(0), indices: doubles, values: doubles, fill: anyNumber });
  const fits = where(
    shape,
    `${shape.expected} that agree`,
    ({ length, indices, values }) =>
      indices.length === values.length &&
      indices.every((index) => Number.isInteger(index) && index >= 0 && index < length),
  );
  const { length, fill, indices, values } = check('$filled', saved, fits, 'INVALID_MODEL');
  spend(length * 8);
  return new FilledArray((isVector) => {
    if (isVector) checkDenseSize(length);
    const all = allocate(Float64Array, length).fill(fill);
    indices.forEach((index, entry) => (all[index] = values[entry]));
    return all;
  });
}

/** Objects in saved values have fixed keys. Users' text goes in arrays, so it can never pass for a tag. */
export function encodeValue(value: unknown, encodeOther: (value: object) => Json | undefined): Json {
  if (typeof value === 'number') return encodeNumber(value);
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (typeof value !== 'object' || value === null) return value as Json;
  const special = value instanceof Float64Array ? encodeFilled(value) : encodeOther(value);
  if (special) return special;
  if (isList(value)) return Array.from(value, (item) => encodeValue(item, encodeOther));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, encodeValue(item, encodeOther)]));
}

export function decodeValue(json: unknown, spend: Spend, depth = 1): unknown {
  if (typeof json !== 'object' || json === null) return json;
  checkLimit('nesting', depth, () => `A value is nested ${depth} deep.`);
  if (Array.isArray(json)) return json.map((item) => decodeValue(item, spend, depth + 1));
  if (!isRecord(json)) return json;
  if ('$number' in json) {
    return Number(
      check('$number', json.$number, oneOf('NaN', 'Infinity', '-Infinity', '-0'), 'INVALID_MODEL'),
    );
  }
  if ('$bigint' in json) {
    const digits = where(text, 'a whole number of up to 19 digits', (value) => /^-?\d{1,19}$/.test(value));
    return BigInt(check('$bigint', json.$bigint, digits, 'INVALID_MODEL'));
  }
  const record = Object.fromEntries(
    Object.entries(json).map(([key, item]) => [key, decodeValue(item, spend, depth + 1)]),
  );
  return '$filled' in record ? decodeFilled(record.$filled, spend) : record;
}
