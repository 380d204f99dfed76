import type { Column } from '../../columns/column.js';
import { gather } from '../../columns/storage.js';
import type { Field } from '../../types/field.js';

/** A selection vector: the rows that are left, by their first numbers, ascending. `undefined` stands for all. */
export type SelectionVector = Uint32Array | undefined;

function positionsAmong(earlier: Uint32Array, later: Uint32Array): Uint32Array {
  let position = 0;
  return later.map((row) => {
    while (earlier[position] < row) position++;
    return position;
  });
}

/** The columns of a running plan. One loses its dropped rows only when it is next read, so filters cost no copies. */
export class LiveColumns {
  private readonly entries = new Map<Field, { column: Column; rows: SelectionVector }>();
  /** Setting it drops the rows that are not in it. */
  selection: SelectionVector;

  constructor(private readonly totalRows: number) {}

  get rowCount(): number {
    return this.selection?.length ?? this.totalRows;
  }

  set(field: Field, column: Column): void {
    this.entries.set(field, { column, rows: this.selection });
  }

  get(field: Field): Column {
    const { column, rows } = this.entries.get(field)!;
    const { selection } = this;
    if (rows === selection) return column;
    const taken = column.take(rows ? positionsAmong(rows, selection!) : selection!);
    this.set(field, taken);
    return taken;
  }

  delete(field: Field): void {
    this.entries.delete(field);
  }

  /** The selection of these among the rows that are left. */
  narrowed(rows: Uint32Array): SelectionVector {
    if (rows.length === this.rowCount) return this.selection;
    return this.selection ? gather(this.selection, rows) : rows;
  }

  /** The number that a row had before any was dropped. */
  originOf(row: number): number {
    return this.selection?.[row] ?? row;
  }
}
