import { allocate, type Allocator } from '../base/typed-arrays.js';
import type { Cell } from '../types/data-type.js';
import type { Column } from './column.js';

/** What a run shares among its functions. Each table, batch or row has a run of its own. */
export class RunContext {
  /** The bytes of text that expressions have made so far. */
  textBytes = 0;

  /** Gives the storage of a column that a function returns. It need not be zeroed. */
  readonly allocate: Allocator;

  constructor(allocator: Allocator = allocate) {
    this.allocate = allocator;
  }
}

/**
 * A function that gives one value for each row, as in Arrow and DuckDB. Steps, vector maps and expressions all have
 * this shape.
 */
export interface ScalarFunction<RowIn, RowOut, ColumnIn, ColumnOut> {
  /** The result for one row. It is plain JS, since one row costs less than a call into WebAssembly. */
  row(input: RowIn, context: RunContext): RowOut;
  /** The same for many rows, faster. Where it is absent or gives `undefined`, they go through `row`. */
  column?(input: ColumnIn, context: RunContext): ColumnOut | undefined;
}

/** A scalar function of several columns. */
export type ColumnFunction = ScalarFunction<Cell[], Cell, Column[], Column>;
