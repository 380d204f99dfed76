import { CinderError, quote } from '../base/errors.js';
import type { Cell, DataType } from '../types/data-type.js';

/** A vector column as one row-major array. */
export interface Matrix<A extends Float64Array | Float32Array = Float64Array> {
  rows: number;
  size: number;
  values: A;
}

/** A vector column as compressed sparse rows: row r holds the entries from `offsets[r]` up to `offsets[r + 1]`. */
export interface CsrMatrix extends Matrix {
  offsets: Uint32Array;
  indices: Int32Array;
}

export type ColumnArray = Float64Array | Float32Array | Int32Array | BigInt64Array | Uint8Array;

/** One column of a table. It never changes, so tables share it. */
export abstract class Column<T = Cell> {
  readonly type: DataType;
  readonly length: number;
  /** @internal A byte for each row, 0 where it is null. Absent if none is. What is stored under a null is unspecified. */
  readonly validity: Uint8Array | undefined;

  /** @internal */
  constructor(type: DataType, length: number, validity: Uint8Array | undefined) {
    this.type = type;
    this.length = length;
    this.validity = validity?.includes(0) ? validity : undefined;
  }

  /** The cell in a row, counted from 0. */
  get(row: number): T | null {
    if (!(Number.isInteger(row) && row >= 0 && row < this.length)) {
      const reason = `There is no row ${quote(row)}: the column has ${this.length}, counted from 0.`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    return this.cellAt(row);
  }

  /** A new array of every cell. */
  toArray(): (T | null)[] {
    const cells = new Array<T | null>(this.length);
    for (let row = 0; row < this.length; row++) cells[row] = this.cellAt(row);
    return cells;
  }

  /**
   * The values in the typed array that matches the type. Dates are milliseconds since 1970. A null is
   * NaN, so an integer or boolean column that has one gives a Float64Array.
   * The array may be the column's own storage: copy it before you write to it.
   */
  toTypedArray(): ColumnArray {
    throw this.lacks('toTypedArray', this.type === 'vector' ? 'toMatrix() or toCsr()' : 'toArray()');
  }

  /**
   * The vectors as one row-major array, in which a null row is NaN.
   * `values` may be the column's own storage: copy it before you write to it.
   */
  toMatrix(Kind?: Float64ArrayConstructor): Matrix<Float64Array>;
  toMatrix(Kind: Float32ArrayConstructor): Matrix<Float32Array>;
  toMatrix(Kind: unknown = Float64Array): Matrix<Float64Array | Float32Array> {
    if (Kind === Float64Array || Kind === Float32Array) return this.matrixOf(Kind as Float64ArrayConstructor);
    const reason = `toMatrix takes Float64Array or Float32Array, not ${quote(Kind)}.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  }

  /** The vectors as compressed sparse rows. The arrays may be the column's own: copy before you write. */
  toCsr(): CsrMatrix {
    throw this.lacks('toCsr', 'VectorAssembler to make vectors');
  }

  /** @internal */
  protected matrixOf(
    Kind: Float64ArrayConstructor | Float32ArrayConstructor,
  ): Matrix<Float64Array | Float32Array> {
    throw this.lacks(`toMatrix(${Kind.name})`, 'VectorAssembler to make vectors');
  }

  /** @internal */
  isNull(row: number): boolean {
    return this.validity !== undefined && this.validity[row] === 0;
  }

  /** @internal The first null row, or -1. */
  firstNull(): number {
    return this.validity?.indexOf(0) ?? -1;
  }

  /** @internal `get`, for a row that is known to exist. */
  cellAt(row: number): T | null {
    return this.isNull(row) ? null : this.valueAt(row);
  }

  /** @internal The cell in a row that exists and is not null. */
  abstract valueAt(row: number): T;
  /** @internal A copy of the given rows, in the given order. */
  abstract take(rows: Uint32Array): Column<T>;
  /** @internal Consecutive rows, sharing storage where that is possible. */
  abstract slice(start: number, end: number): Column<T>;
  /** @internal This column followed by others of the same type. */
  abstract concat(others: readonly this[]): Column<T>;

  /** @internal Only a column that a cast would not widen truly has this: whole numbers that were read with a `-0`. */
  widenedTo?(type: DataType): Column;

  private lacks(method: string, remedy: string): CinderError {
    return new CinderError('WRONG_TYPE', `${method} does not apply to a ${this.type} column. Use ${remedy}.`);
  }
}
