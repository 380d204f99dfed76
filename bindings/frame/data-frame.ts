import { CinderError, quote, within } from '../base/errors.js';
import type { Column } from '../columns/column.js';
import { Table } from '../columns/table.js';
import type { Seed } from '../stats/spark-random.js';
import { type DataType, type DecimalType, isNumeric, type Row } from '../types/data-type.js';
import type { Schema } from '../types/schema.js';
import { approxQuantile } from './approx-quantile.js';
import type { Names } from './arguments.js';
import { drop } from './drop.js';
import { dropna, type DropnaOptions } from './dropna.js';
import { dropDuplicates, duplicateCount } from './duplicates.js';
import { fillna, type FillnaOptions, type FillValue } from './fillna.js';
import { filter } from './filter.js';
import { type ColumnData, fromColumns } from './from-columns.js';
import { fromRows } from './from-rows.js';
import { countGroups } from './group-by.js';
import type { RowFunction } from './lazy-rows.js';
import { limit } from './limit.js';
import { nullCounts } from './null-counts.js';
import { orderBy, type OrderByOptions } from './order-by.js';
import { type OutlierOptions, outliers } from './outliers.js';
import { headline, preview } from './preview.js';
import { randomSplit } from './random-split.js';
import { schemaString } from './schema-string.js';
import { type ShowOptions, showString } from './show.js';
import { stratifiedSplit } from './stratified-split.js';
import { describe, summary } from './summary.js';
import { toJsonRows } from './to-json.js';
import { toRows } from './to-rows.js';
import { union } from './union.js';
import { withColumnRenamed } from './with-column-renamed.js';
import { withColumn } from './with-column.js';

/** A table's rows, grouped by some of its columns. */
export interface GroupedData {
  /** A row for each group, in order of first appearance: its keys, and its size as `count`. */
  count(): DataFrame;
}

/** An immutable table. One that is derived from another shares the columns that it does not change. */
export class DataFrame {
  /** @internal */
  readonly table: Table;

  /** @internal */
  constructor(table: Table) {
    if (!(table instanceof Table)) {
      const reason = 'Make a DataFrame with DataFrame.fromRows or DataFrame.fromColumns.';
      throw new CinderError('INVALID_ARGUMENT', reason);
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
    return this.ask('column', (table) => table.column(name)) as Column<T>;
  }

  /** A new object for each row. For large tables, `column(name)` is far cheaper. */
  toRows(): Row[] {
    return toRows(this.table);
  }

  /** The rows, for `JSON.stringify`. NaN, infinities and BigInts become text. */
  toJSON(): Row[] {
    return toJsonRows(this.table);
  }

  toString(): string {
    return headline(this.table);
  }

  /** @internal What `console.log` prints in Node, Deno and Bun. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return preview(this.table);
  }

  /** Prints the first rows, as Spark does. */
  show(rows = 20, options?: ShowOptions): void {
    console.log(this.showString(rows, options));
  }

  showString(rows = 20, options?: ShowOptions): string {
    return this.ask('show', (table) => showString(table, rows, options));
  }

  printSchema(): void {
    console.log(this.schemaString());
  }

  schemaString(): string {
    return schemaString(this.table);
  }

  /** These columns, in this order. */
  select(...names: Names[]): DataFrame {
    return this.derive('select', (table) => table.select(names.flat()));
  }

  /** All but these columns. As in Spark, an unknown name is ignored. */
  drop(...names: Names[]): DataFrame {
    return this.derive('drop', (table) => drop(table, names.flat()));
  }

  /** Adds or replaces a column. Unless `type` is given, it is inferred from what `compute` returns. */
  withColumn(name: string, compute: RowFunction<unknown>, type?: DataType | DecimalType): DataFrame {
    return this.derive('withColumn', (table) => withColumn(table, name, compute, type));
  }

  /** Renames a column. As in Spark, an unknown name is ignored. */
  withColumnRenamed(existing: string, name: string): DataFrame {
    return this.derive('withColumnRenamed', (table) => withColumnRenamed(table, existing, name));
  }

  /** The rows for which `predicate` is truthy. */
  filter(predicate: RowFunction<unknown>): DataFrame {
    return this.derive('filter', (table) => filter(table, predicate));
  }

  /** The first rows. */
  limit(rows: number): DataFrame {
    return this.derive('limit', (table) => limit(table, rows));
  }

  /** These rows and then the other table's. Columns are matched by position, and their types widened. */
  union(other: DataFrame): DataFrame {
    return this.derive('union', (table) => union(table, tableOf(other)));
  }

  /** A stable sort. Ascending, null is first and NaN last. */
  orderBy(...args: Names[] | [...Names[], OrderByOptions]): DataFrame {
    return this.derive('orderBy', (table) => orderBy(table, args));
  }

  /** Groups the rows that are equal in these columns. */
  groupBy(...names: Names[]): GroupedData {
    const keys = this.derive('groupBy', (table) => table.select(names.flat()));
    return { count: () => keys.derive('groupBy', countGroups) };
  }

  /** The count, mean, stddev, min and max of numeric and string columns, as text. The default is all of them. */
  describe(...names: Names[]): DataFrame {
    return this.derive('describe', (table) => describe(table, names.flat()));
  }

  /** `describe` with quartiles, or only the named statistics, such as `count_distinct` or `90%`. */
  summary(...statistics: (string | readonly string[])[]): DataFrame {
    return this.derive('summary', (table) => summary(table, statistics.flat()));
  }

  /** Quantiles that are exact whatever `relativeError` allows. Null and NaN are ignored. */
  approxQuantile(name: string, probabilities: readonly number[], relativeError?: number): number[];
  approxQuantile(
    names: readonly string[],
    probabilities: readonly number[],
    relativeError?: number,
  ): number[][];
  approxQuantile(names: Names, probabilities: readonly number[], relativeError = 0): number[] | number[][] {
    return this.ask('approxQuantile', (table) => approxQuantile(table, names, probabilities, relativeError));
  }

  /** Drops rows that have null or NaN. */
  dropna(options?: DropnaOptions): DataFrame {
    return this.derive('dropna', (table) => dropna(table, options));
  }

  /** Replaces null and NaN. One value fills the columns of its kind, and an object gives a value by column. */
  fillna(value: FillValue, options?: FillnaOptions): DataFrame {
    return this.derive('fillna', (table) => fillna(table, value, options));
  }

  /** Keeps the first of each set of rows that are equal, in these columns or else in all. */
  dropDuplicates(...subset: (Names | undefined)[]): DataFrame {
    return this.derive('dropDuplicates', (table) => dropDuplicates(table, subset));
  }

  /** Draws a part for each row. A seed gives the split that Spark makes of one partition, so the parts are sorted. */
  randomSplit(weights: readonly number[], seed?: Seed): DataFrame[] {
    return this.ask('randomSplit', (table) => randomSplit(table, weights, seed).map(frameOf));
  }

  /** Splits each label's rows at random in these proportions, to within a row. The rows keep their order. */
  stratifiedSplit(labelColumn: string, weights: readonly number[], seed?: Seed): DataFrame[] {
    return this.ask('stratifiedSplit', (table) =>
      stratifiedSplit(table, labelColumn, weights, seed).map(frameOf),
    );
  }

  /** How many cells of each column are null or NaN. */
  nullCounts(): Record<string, number> {
    return nullCounts(this.table);
  }

  /** How many rows have a twin, in these columns or else in all. Two equal rows give 2. */
  duplicateCount(...subset: (Names | undefined)[]): number {
    return this.ask('duplicateCount', (table) => duplicateCount(table, subset));
  }

  /** The rows that have an outlier in a numeric column. */
  outliers(options?: OutlierOptions): DataFrame {
    return this.derive('outliers', (table) => outliers(table, options));
  }

  private ask<T>(source: string, verb: (table: Table) => T): T {
    return within({ source }, () => verb(this.table));
  }

  private derive(source: string, verb: (table: Table) => Table): DataFrame {
    return frameOf(this.ask(source, verb));
  }
}

const frameOf = (table: Table): DataFrame => new DataFrame(table);

/** The table inside an argument that must be a DataFrame. */
export function tableOf(frame: unknown): Table {
  if (frame instanceof DataFrame) return frame.table;
  const reason = `Expected a DataFrame, but found ${quote(frame)}. Make one with DataFrame.fromRows or readCsv.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}
