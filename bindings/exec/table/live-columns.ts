import type { Column } from '../../columns/column.js';
import { gather } from '../../columns/storage.js';
import type { Field } from '../../types/field.js';

/** The rows that are left, by their first numbers, ascending. `undefined` stands for all. */
type Survivors = Uint32Array | undefined;

function positionsAmong(earlier: Uint32Array, later: Uint32Array): Uint32Array {
  let position = 0;
  return later.map((row) => {
    while (earlier[position] < row) position++;
    return position;
  });
}

/** The columns of a running plan. One loses its dropped rows only when it is next read, so filters cost no copies. */
export class LiveColumns {
  private readonly entries = new Map<Field, { column: Column; rows: Survivors }>();
  private survivors: Survivors;

  constructor(public rowCount: number) {}

  set(field: Field, column: Column): void {
    this.entries.set(field, { column, rows: this.survivors });
  }

  get(field: Field): Column {
    const { column, rows } = this.entries.get(field)!;
    const { survivors } = this;
    if (rows === survivors) return column;
    const taken = column.take(rows ? positionsAmong(rows, survivors!) : survivors!);
    this.set(field, taken);
    return taken;
  }

  delete(field: Field): void {
    this.entries.delete(field);
  }

  /** Drops every row but these. */
  keep(rows: Uint32Array): void {
    if (rows.length === this.rowCount) return;
    this.survivors = this.survivors ? gather(this.survivors, rows) : rows;
    this.rowCount = rows.length;
  }

  /** The number that a row had before any was dropped. */
  originOf(row: number): number {
    return this.survivors?.[row] ?? row;
  }
}
