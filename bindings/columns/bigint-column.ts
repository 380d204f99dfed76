import { bigintCell } from '../types/js-values.js';
import { Column, type ColumnArray } from './column.js';
import { NumberColumn } from './number-column.js';
import { gather, join, joinValidity, takeValidity } from './storage.js';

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
