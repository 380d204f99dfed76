import type { Cell } from '../types/data-type.js';
import { Column } from './column.js';
import { joinOffsets, joinValidity, sliceOffsets, takeRanges, takeValidity } from './storage.js';

/** An array for each row: the items from `offsets[row]` up to `offsets[row + 1]` of one long column. */
export class ArrayColumn<Items extends Column = Column> extends Column<Cell[]> {
  constructor(
    readonly items: Items,
    /** Starts at 0. */
    readonly offsets: Uint32Array,
    validity?: Uint8Array,
  ) {
    super(`array<${items.type}>`, offsets.length - 1, validity);
  }

  valueAt(row: number): Cell[] {
    return this.items.slice(this.offsets[row], this.offsets[row + 1]).toArray();
  }

  take(rows: Uint32Array): ArrayColumn<Items> {
    const { offsets, items } = takeRanges(this.offsets, rows);
    return new ArrayColumn(this.items.take(items) as Items, offsets, takeValidity(this.validity, rows));
  }

  slice(start: number, end: number): ArrayColumn<Items> {
    const items = this.items.slice(this.offsets[start], this.offsets[end]) as Items;
    const offsets = sliceOffsets(this.offsets, start, end);
    return new ArrayColumn(items, offsets, this.validity?.subarray(start, end));
  }

  concat(others: readonly this[]): ArrayColumn<Items> {
    const parts = [this, ...others];
    const items = this.items.concat(others.map((part) => part.items)) as Items;
    return new ArrayColumn(items, joinOffsets(parts.map((part) => part.offsets)), joinValidity(parts));
  }
}
