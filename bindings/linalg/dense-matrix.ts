import { check, integerIn } from '../base/validation.js';
import { copyRange } from '../types/vector.js';

/** A read-only matrix, laid out as Spark's: column by column. */
export class DenseMatrix {
  readonly numRows: number;
  readonly numCols: number;
  /** Column-major. */
  readonly values: readonly number[];

  /** @internal */
  constructor(numRows: number, numCols: number, values: ArrayLike<number>) {
    this.numRows = numRows;
    this.numCols = numCols;
    this.values = Object.freeze(copyRange(values));
    Object.freeze(this);
  }

  get(row: number, column: number): number {
    check('The row', row, integerIn(0, this.numRows - 1));
    check('The column', column, integerIn(0, this.numCols - 1));
    return this.values[column * this.numRows + row];
  }

  /** A new array of every value, column-major. */
  toArray(): number[] {
    return copyRange(this.values);
  }

  /** A new array for each row. */
  toRows(): number[][] {
    return Array.from({ length: this.numRows }, (_, row) =>
      Array.from({ length: this.numCols }, (__, column) => this.values[column * this.numRows + row]),
    );
  }
}
