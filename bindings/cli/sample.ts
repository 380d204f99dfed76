import { ArrayColumn } from '../columns/array-column.js';
import type { Column } from '../columns/column.js';
import { NumberColumn } from '../columns/number-column.js';
import { allRows, join, totalLength } from '../columns/storage.js';
import { StringColumn } from '../columns/string-column.js';
import type { Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { concatAs } from '../node/widened.js';
import type { Accumulator } from '../stats/accumulator.js';
import type { Field } from '../types/field.js';

const SAMPLE_BYTES = 32 * 2 ** 20;
/** Very long rows may take more memory, so that there is still enough to judge by. */
const MIN_ROWS = 1000;
/** Each part costs an object for each column, however few rows it has. */
const MAX_PARTS = 64;

function bytesOf(column: Column): number {
  if (column instanceof StringColumn) return 4 * column.length + column.utf8().bytes.length;
  if (column instanceof ArrayColumn) return 4 * column.length + bytesOf(column.items);
  return 8 * (column.length + (column instanceof VectorColumn ? column.matrix.values.length : 0));
}

/**
 * All the rows while they are few, and then a uniform sample of them, in their order. The start of a file would not
 * do, since it may be sorted. The same file always gives the same rows.
 */
export class Sample implements Accumulator<Table, Table> {
  rowsSeen = 0;
  /** Each row has a random key, and stays while that is below `rate`. */
  private parts: { rows: Table; keys: Float64Array }[] = [];
  /** Those of the latest batch, whose types are the widest. */
  private fields: readonly Field[] = [];
  private rate = 1;
  private bytes = 0;
  /** Of the Park-Miller generator that draws the keys. */
  private state = 1;
  /** The positions of the columns that have shown an infinity. */
  private readonly infinite = new Set<number>();

  get isWhole(): boolean {
    return this.rate === 1;
  }

  get rowsKept(): number {
    return totalLength(this.parts.map(({ keys }) => keys));
  }

  add(batch: Table): void {
    const keys = new Float64Array(batch.rowCount);
    for (let row = 0; row < keys.length; row++) {
      this.state = (this.state * 48271) % 0x7fffffff;
      keys[row] = this.state / 0x7fffffff;
    }
    for (const row of this.#requiredRows(batch)) keys[row] = 0;
    this.fields = batch.fields;
    this.rowsSeen += batch.rowCount;
    this.#keep(batch, keys);
    while (this.bytes > SAMPLE_BYTES && this.rowsKept > 2 * MIN_ROWS + this.infinite.size)
      this.#resample(this.rate / 2);
    if (this.parts.length > MAX_PARTS) this.#resample(this.rate);
  }

  finish(): Table {
    const tables = this.parts.map(({ rows }) => rows);
    return concatAs(tables, this.fields);
  }

  #resample(rate: number): void {
    const [table, keys] = [this.finish(), join(this.parts.map((part) => part.keys))];
    [this.parts, this.bytes, this.rate] = [[], 0, rate];
    this.#keep(table, keys);
  }

  /** The first row shows where a counter starts, and one infinity changes how its column must be treated. */
  *#requiredRows({ columns }: Table): Generator<number> {
    if (this.rowsSeen === 0) yield 0;
    for (const [position, column] of columns.entries()) {
      if (!(column instanceof NumberColumn) || this.infinite.has(position)) continue;
      const row = Math.max(column.values.indexOf(Infinity), column.values.indexOf(-Infinity));
      if (row < 0 || column.isNull(row)) continue;
      this.infinite.add(position);
      yield row;
    }
  }

  #keep(table: Table, keys: Float64Array): void {
    const isSampled = (_: number, row: number): boolean => keys[row] < this.rate;
    const rows = table.keep(allRows(table.rowCount).filter(isSampled));
    if (rows.rowCount === 0 && this.parts.length > 0) return;
    this.parts.push({ rows, keys: keys.filter(isSampled) });
    for (const column of rows.columns) this.bytes += bytesOf(column);
  }
}
