import type { Column } from '../data/column.js';
import { type DataType, isNumeric, type Row } from '../data/types.js';
import { CinderError, within } from '../errors/cinder-error.js';
import { quote } from '../errors/wording.js';
import { type ColumnData, fromColumns } from './from-columns.js';
import { fromRows, type Schema } from './from-rows.js';
import { schemaString } from './schema-string.js';
import { type ShowOptions, showString } from './show.js';
import { Table } from './table.js';
import { toRows } from './to-rows.js';

/** An immutable table. One that is derived from another shares the columns that it does not change. */
export class DataFrame {
  /** @internal */
  readonly table: Table;

  /** @internal */
  constructor(table: Table) {
    if (!(table instanceof Table)) {
      throw new CinderError(
        'INVALID_ARGUMENT',
        'Make a DataFrame with DataFrame.fromRows or DataFrame.fromColumns.',
      );
    }
    this.table = table;
  }

  /** A table of row objects. Without a schema, types are inferred and numbers are `double`. A missing key is null. */
  static fromRows(rows: readonly Row[], schema?: Schema): DataFrame {
    return new DataFrame(within({ source: 'fromRows' }, () => fromRows(rows, schema)));
  }

  /** A table of whole columns. Typed arrays are not copied, so do not write to them afterwards. */
  static fromColumns(columns: Readonly<Record<string, ColumnData>>): DataFrame {
    return new DataFrame(within({ source: 'fromColumns' }, () => fromColumns(columns)));
  }

  get columns(): string[] {
    return this.table.names;
  }

  get dtypes(): [string, DataType][] {
    return this.table.fields.map(({ name, type }) => [name, type]);
  }

  /** The names of the double, float, int and bigint columns. */
  get numericColumns(): string[] {
    return this.dtypes.flatMap(([name, type]) => (isNumeric(type) ? [name] : []));
  }

  /** The names of the string and boolean columns. */
  get categoricalColumns(): string[] {
    return this.dtypes.flatMap(([name, type]) => (type === 'string' || type === 'boolean' ? [name] : []));
  }

  count(): number {
    return this.table.rowCount;
  }

  column<T = Row[string]>(name: string): Column<T> {
    return within({ source: 'column' }, () => this.table.column(name)) as Column<T>;
  }

  /** A new object for each row. For large tables, `column(name)` is far cheaper. */
  toRows(): Row[] {
    return toRows(this.table);
  }

  /** Prints the first rows, as Spark does. */
  show(rows = 20, options?: ShowOptions): void {
    console.log(this.showString(rows, options));
  }

  showString(rows = 20, options?: ShowOptions): string {
    return within({ source: 'show' }, () => showString(this.table, rows, options));
  }

  printSchema(): void {
    console.log(this.schemaString());
  }

  schemaString(): string {
    return schemaString(this.table);
  }

  /** These columns, in this order. */
  select(...names: (string | readonly string[])[]): DataFrame {
    return this.derive('select', (table) => table.select(names.flat()));
  }

  private derive(source: string, verb: (table: Table) => Table): DataFrame {
    return new DataFrame(within({ source }, () => verb(this.table)));
  }
}

/** The table inside an argument that must be a DataFrame. */
export function tableOf(frame: unknown): Table {
  if (frame instanceof DataFrame) return frame.table;
  const reason = `Expected a DataFrame, but found ${quote(frame)}. Make one with DataFrame.fromRows or readCsv.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}
