import type { ArrayKind, NumberArray } from '../base/typed-arrays.js';
import { bigintCell } from '../types/js-values.js';
import { Column, type ColumnArray } from './column.js';
import { gather, join, joinValidity, takeValidity } from './storage.js';

export type NumberBackedType = 'double' | 'float' | 'int' | 'boolean' | 'date' | 'timestamp';

export function storageFor(type: NumberBackedType): ArrayKind<Exclude<ColumnArray, BigInt64Array>> {
  if (type === 'float') return Float32Array;
  if (type === 'int') return Int32Array;
  return type === 'boolean' ? Uint8Array : Float64Array;
}

/** Writes NaN over the null rows. */
export function blankNulls<A extends NumberArray>(values: A, validity: Uint8Array | undefined): A {
  if (validity) for (let row = 0; row < values.length; row++) if (validity[row] === 0) values[row] = NaN;
  return values;
}

/**
 * Any column that is a number for each row: a boolean is 0 or 1, and a date or timestamp is milliseconds
 * since 1970. Storage may be narrower than the type: bucket indices are doubles that take a byte each.
 */
export class NumberColumn<T extends number | boolean | Date = number> extends Column<T> {
  declare readonly type: NumberBackedType;

  constructor(
    type: NumberBackedType,
    readonly values: NumberArray,
    validity?: Uint8Array,
  ) {
    super(type, values.length, validity);
  }

  valueAt(row: number): T {
    const value = this.values[row];
    if (this.type === 'boolean') return (value !== 0) as T;
    return (this.type === 'date' || this.type === 'timestamp' ? new Date(Math.floor(value)) : value) as T;
  }

  /** The values as doubles, with NaN for a null. It is the column's own storage where that fits. */
  toDoubles(): Float64Array {
    if (this.values instanceof Float64Array && !this.validity) return this.values;
    return blankNulls(new Float64Array(this.values), this.validity);
  }

  override toTypedArray(): ColumnArray {
    const Kind = storageFor(this.type);
    if (this.validity && this.type !== 'float') return this.toDoubles();
    if (!this.validity && this.values instanceof Kind) return this.values;
    const widened = new Kind(this.length);
    widened.set(this.values);
    return blankNulls(widened, this.validity);
  }

  take(rows: Uint32Array): NumberColumn<T> {
    return new NumberColumn(this.type, gather(this.values, rows), takeValidity(this.validity, rows));
  }

  slice(start: number, end: number): NumberColumn<T> {
    return new NumberColumn(this.type, this.values.subarray(start, end), this.validity?.subarray(start, end));
  }

  concat(others: readonly this[]): NumberColumn<T> {
    const parts = [this, ...others];
    const arrays = parts.map((part) => part.values);
    return new NumberColumn(this.type, join(arrays, storageFor(this.type)), joinValidity(parts));
  }
}

/** Exact 64-bit integers. */
export class BigintColumn extends Column<number | bigint> {
  constructor(
    readonly values: BigInt64Array,
    validity?: Uint8Array,
  ) {
    super('bigint', values.length, validity);
  }

  valueAt(row: number): number | bigint {
    return bigintCell(this.values[row]);
  }

  /** Each value's low and then high 32 bits. Reading these makes no BigInt for each row. */
  halves(): Int32Array {
    return new Int32Array(this.values.buffer, this.values.byteOffset, this.length * 2);
  }

  /** The nearest doubles, as Spark's cast gives them. */
  asDoubles(): NumberColumn {
    // The one addition rounds as the cast does.
    const halves = this.halves();
    const doubles = new Float64Array(this.length);
    for (let row = 0; row < this.length; row++) {
      doubles[row] = halves[2 * row + 1] * 2 ** 32 + (halves[2 * row] >>> 0);
    }
    return new NumberColumn('double', doubles, this.validity);
  }

  override toTypedArray(): ColumnArray {
    return this.validity ? this.asDoubles().toDoubles() : this.values;
  }

  take(rows: Uint32Array): BigintColumn {
    return new BigintColumn(gather(this.values, rows), takeValidity(this.validity, rows));
  }

  slice(start: number, end: number): BigintColumn {
    return new BigintColumn(this.values.subarray(start, end), this.validity?.subarray(start, end));
  }

  concat(others: readonly this[]): BigintColumn {
    const parts = [this, ...others];
    return new BigintColumn(join(parts.map((part) => part.values)), joinValidity(parts));
  }
}

/** A numeric or boolean column as numbers. Only a bigint column has to be converted. */
export function asNumbers(column: Column): NumberColumn {
  return column instanceof BigintColumn ? column.asDoubles() : (column as NumberColumn);
}

/** The column with 0 for each -0. It is copied only if there is one. */
export function withoutNegativeZero(column: Column): Column {
  if (!(column instanceof NumberColumn)) return column;
  const { type, values, validity } = column;
  for (let row = 0; row < values.length; row++)
    if (values[row] === 0 && 1 / values[row] < 0)
      return new NumberColumn(
        type,
        values.map((value) => value + 0),
        validity,
      );
  return column;
}
