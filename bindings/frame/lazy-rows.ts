// Rows for a user's function. A cell is read when it is asked for, so a wide table costs no more than a narrow one.
import { check, rule } from '../base/validation.js';
import type { Column } from '../columns/column.js';
import { StringColumn } from '../columns/string-column.js';
import type { Table } from '../columns/table.js';
import { type Cell, type Row, setCell } from '../types/data-type.js';

/** A function of a row and its position, counted from 0. */
export type RowFunction<T> = (row: Row, index: number) => T;

type CellReader = (row: number) => Cell;

/** Remembers the last cell, since a function may name a long vector many times. */
function readerOf(column: Column): CellReader {
  if (column instanceof StringColumn) return (row) => column.strings()[row];
  let lastRow = -1;
  let cell: Cell = null;
  return (row) => {
    if (row !== lastRow) cell = column.cellAt(row);
    lastRow = row;
    return cell;
  };
}

/** What a row is before it has cells. Consoles look behind a proxy, so this tells them to look through it. */
class Blank {
  [Symbol.for('nodejs.util.inspect.custom')](): Row {
    return { ...this };
  }
}

/** Anything but reading a cell, such as spreading the row, first makes it an ordinary object. */
class RowHandler implements ProxyHandler<Row> {
  private isFilled = false;

  constructor(
    private readonly readers: ReadonlyMap<string | symbol, CellReader>,
    private readonly row: number,
  ) {}

  get(target: Row, key: string | symbol): unknown {
    const read = this.isFilled ? undefined : this.readers.get(key);
    return read ? read(this.row) : Reflect.get(target, key);
  }

  has(target: Row, key: string | symbol): boolean {
    return key in this.fill(target);
  }

  ownKeys(target: Row): (string | symbol)[] {
    return Reflect.ownKeys(this.fill(target));
  }

  getOwnPropertyDescriptor(target: Row, key: string | symbol): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.fill(target), key);
  }

  defineProperty(target: Row, key: string | symbol, property: PropertyDescriptor): boolean {
    return Reflect.defineProperty(this.fill(target), key, property);
  }

  deleteProperty(target: Row, key: string | symbol): boolean {
    return Reflect.deleteProperty(this.fill(target), key);
  }

  preventExtensions(target: Row): boolean {
    return Reflect.preventExtensions(this.fill(target));
  }

  private fill(target: Row): Row {
    if (this.isFilled) return target;
    this.isFilled = true;
    Object.setPrototypeOf(target, Object.prototype);
    for (const [name, read] of this.readers) setCell(target, name as string, read(this.row));
    return target;
  }
}

/** Checks a user's function, and gives its result for a row of the table. */
export function rowEvaluator(table: Table, given: unknown): (row: number) => unknown {
  const aFunction = rule<RowFunction<unknown>>(
    'a function of a row, such as (row) => row.age > 30',
    (value) => typeof value === 'function',
  );
  const compute = check('The expression', given, aFunction);
  const readers = new Map(table.names.map((name) => [name, readerOf(table.column(name))]));
  return (row) => compute(new Proxy<Row>(new Blank(), new RowHandler(readers, row)), row);
}
