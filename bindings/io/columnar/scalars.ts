// Makes columns of the plain values that the Parquet and Arrow libraries give.
import { CinderError } from '../../base/errors.js';
import { lazy } from '../../base/lazy.js';
import { checkLimit } from '../../base/limits.js';
import { allocate, type ArrayKind, type TypedArray } from '../../base/typed-arrays.js';
import type { Column } from '../../columns/column.js';
import {
  BigintColumn,
  type NumberBackedType,
  NumberColumn,
  storageFor,
} from '../../columns/number-column.js';
import { join, totalLength } from '../../columns/storage.js';
import { StringColumn } from '../../columns/string-column.js';
import { startOfDay } from '../../types/js-values.js';
import { MAX_MILLISECONDS } from '../../types/parse-text.js';
import { checkCell } from '../table-limits.js';

/** A value for each row, null or `undefined` where it has none, in chunks, like Arrow's ChunkedArray. */
export type ChunkedValues<T = unknown> = readonly ArrayLike<T | null | undefined>[];
export type ScalarDecoder = (chunks: ChunkedValues) => Column;

const MICROS_PER_SECOND = 1_000_000n;

/** Visits the values that are not null, and gives the validity that they make. */
export function forEachValue<T>(chunks: ChunkedValues, visit?: (value: T, row: number) => void): Uint8Array {
  const validity = allocate(Uint8Array, totalLength(chunks));
  let row = 0;
  for (const chunk of chunks) {
    for (let i = 0; i < chunk.length; i++, row++) {
      const value = chunk[i];
      if (value === null || value === undefined) continue;
      validity[row] = 1;
      visit?.(value as T, row);
    }
  }
  return validity;
}

export function mapValues<T, U>(chunks: ChunkedValues, convert: (value: T, row: number) => U): (U | null)[] {
  const converted = new Array<U | null>(totalLength(chunks)).fill(null);
  forEachValue<T>(chunks, (value, row) => (converted[row] = convert(value, row)));
  return converted;
}

/** Typed arrays have no nulls, so they are copied in bulk. */
function joinTyped<A extends TypedArray>(Kind: ArrayKind<A>, chunks: ChunkedValues): A {
  return join([new Kind(0), ...(chunks as unknown as A[])]);
}

export function numbers<T = number>(type: NumberBackedType, convert?: (value: T) => number): ScalarDecoder {
  return (chunks) => {
    const Storage = storageFor(type);
    if (!convert && chunks.every(ArrayBuffer.isView))
      return new NumberColumn(type, joinTyped(Storage, chunks));
    const values = allocate(Storage, totalLength(chunks));
    const validity = forEachValue<T>(
      chunks,
      (value, row) => (values[row] = convert ? convert(value) : (value as number)),
    );
    return new NumberColumn(type, values, validity);
  };
}

/** A dictionary can repeat a long text in every row, which is cheap only until the column is worked on. */
export function checkTextLength(length: number): void {
  checkLimit('allocationBytes', length, () => `Its text has ${length} characters in all.`);
}

export function strings<T = string>(convert: (value: T) => string = String): ScalarDecoder {
  return (chunks) => {
    let length = 0;
    const texts = mapValues(chunks, (value: T) => {
      const text = convert(value);
      length += text.length;
      return text;
    });
    checkTextLength(length);
    return StringColumn.fromStrings(texts);
  };
}

/** A bigint column, or text if 64 bits would lose a digit of any value. */
export function bigints<T = bigint>(convert?: (value: T) => bigint): ScalarDecoder {
  const exact = convert ?? ((value: T) => BigInt(value as number | bigint));
  return (chunks) => {
    if (!convert && chunks.every((chunk) => chunk instanceof BigInt64Array))
      return new BigintColumn(joinTyped(BigInt64Array, chunks));
    const values = allocate(BigInt64Array, totalLength(chunks));
    let fits = true;
    const validity = forEachValue<T>(chunks, (value, row) => {
      const whole = exact(value);
      values[row] = whole;
      fits &&= values[row] === whole;
    });
    return fits ? new BigintColumn(values, validity) : strings<T>((value) => String(exact(value)))(chunks);
  };
}

/** The nearest doubles, as Spark's cast gives them, unless the numbers are whole. */
export function decimals<T>(scale: number, unscaled: (value: T) => bigint): ScalarDecoder {
  if (scale === 0) return bigints(unscaled);
  return numbers<T>('double', (value) => Number(`${unscaled(value)}e${-scale}`));
}

function checkInstant(milliseconds: number): number {
  if (Math.abs(milliseconds) <= MAX_MILLISECONDS) return milliseconds;
  const reason =
    'It holds a time that is more than 270,000 years from 1970. Leave it out with the columns option.';
  throw new CinderError('INVALID_VALUE', reason);
}

export function dates(millisecondsPerUnit: number): ScalarDecoder {
  return numbers('date', (value) => checkInstant(startOfDay(value * millisecondsPerUnit)));
}

function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return (dividend < 0n ? dividend - divisor + 1n : dividend) / divisor;
}

/** Microseconds, which are Spark's precision, become a fraction of a millisecond. */
export function timestamps(unitsPerSecond: bigint): ScalarDecoder {
  return numbers<bigint>('timestamp', (value) => {
    const micros = floorDivide(value * MICROS_PER_SECOND, unitsPerSecond);
    const whole = floorDivide(micros, 1000n);
    const milliseconds = checkInstant(Number(whole));
    const fine = milliseconds + Number(micros - whole * 1000n) / 1000;
    // Far from 1970 a double rounds the fraction, which must not carry the last instant of 9999 into 10000.
    return fine < milliseconds + 1 ? fine : milliseconds;
  });
}

/** Times of day as text, such as `09:30:00.25`. */
export function timesOfDay(unitsPerSecond: bigint): ScalarDecoder {
  const digits = String(unitsPerSecond).length - 1;
  return strings<number | bigint>((value) => {
    const clock = new Date(Number(BigInt(value) / unitsPerSecond) * 1000).toISOString().slice(11, 19);
    const fraction = String(BigInt(value) % unitsPerSecond)
      .padStart(digits, '0')
      .replace(/0+$/, '');
    return fraction ? `${clock}.${fraction}` : clock;
  });
}

export function unsupportedType(type: string): CinderError {
  const reason = `A table has no type for ${type}. Leave it out with the columns option, or save it as another type.`;
  return new CinderError('UNSUPPORTED', reason);
}

const decoder = lazy(() => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }));

/** Older writers store text as plain binary, so binary is read if it is text. */
export function textOf(bytes: Uint8Array): string {
  checkCell(bytes.length);
  try {
    return decoder().decode(bytes);
  } catch {
    throw unsupportedType('bytes that are not UTF-8 text');
  }
}
