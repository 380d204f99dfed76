// What `describe` finds, in memory that does not grow with the rows.
import { asNumbers } from '../columns/bigint-column.js';
import type { Column } from '../columns/column.js';
import { groupRows } from '../columns/group-rows.js';
import { missingRows } from '../columns/missing.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { DistinctCounter, hashCells, type Hashes, mixInto } from '../stats/distinct-count.js';
import { extremes } from '../stats/extremes.js';
import { moments } from '../stats/moments.js';
import { type Bounds, markOutliers, zScoreBounds } from '../stats/outliers.js';
import { quantiles } from '../stats/quantiles.js';
import { type DataType, isNumeric } from '../types/data-type.js';
import { formatCell } from '../types/format-cell.js';
import { isDatetime } from '../types/sql-type.js';
import { Sample } from './sample.js';

/** Hashes kept for the rows, and again for all the columns together. */
const HASHES = 2 ** 20;
const FEWEST_HASHES = 2 ** 10;

/** A date, or a whole number that a double would round, is text. */
type Figure = number | string;

export interface ColumnProfile {
  name: string;
  type: DataType;
  nulls: number;
  distinct: number;
  mean?: number;
  stddev?: number;
  min?: Figure;
  q1?: number;
  median?: number;
  q3?: number;
  max?: Figure;
  outliers?: number;
  top?: string;
  topCount?: number;
  size?: number;
  /** The keys whose figures are estimates. */
  approximate: string[];
}

export interface Profile {
  rows: number;
  duplicateRows: number;
  outlierRows: number;
  sampledRows: number;
  approximate: string[];
  columns: ColumnProfile[];
}

const isOrdered = (type: DataType): boolean => isNumeric(type) || isDatetime(type);

function commonest(column: Column): { top: string; count: number } | undefined {
  const { firstRows, sizes } = groupRows([column]);
  const counts = sizes.map((size, group) => (column.isNull(firstRows[group]) ? 0 : size));
  const count = counts.reduce((most, each) => Math.max(most, each), 0);
  if (count === 0) return undefined;
  return { top: formatCell(column.valueAt(firstRows[counts.indexOf(count)]), column.type), count };
}

class ColumnProfiler {
  private readonly moments = moments(Number.isFinite);
  outliers = 0;
  private nulls = 0;
  private readonly extremes = extremes();
  private readonly values: DistinctCounter;

  constructor(
    readonly name: string,
    capacity: number,
  ) {
    this.values = new DistinctCounter(capacity);
  }

  get bounds(): Bounds {
    return zScoreBounds(this.moments.finish());
  }

  add(column: Column, hashes: Hashes): void {
    const missing = missingRows(column);
    const present = new Uint8Array(column.length).fill(1);
    for (const row of missing) present[row] = 0;
    this.nulls += missing.length;
    this.values.add([hashes, present]);
    if (isNumeric(column.type)) this.moments.add(asNumbers(column));
    if (isOrdered(column.type))
      this.extremes.add(missing.length > 0 ? column.take(rowsWhere(present)) : column);
  }

  finish(sampled: Column, rows: number): ColumnProfile {
    const { type } = sampled;
    const { name, nulls } = this;
    const [values, { count, mean, deviation }] = [this.values.finish(), this.moments.finish()];
    const [min, max] = this.extremes
      .finish()
      .map((cell) => (typeof cell === 'number' ? cell : formatCell(cell, type)));
    const fromSample: Partial<ColumnProfile> = {};
    if (isNumeric(type)) {
      [fromSample.q1, fromSample.median, fromSample.q3] = quantiles([asNumbers(sampled)], [0.25, 0.5, 0.75]);
    } else if (type === 'string' || type === 'boolean') {
      const found = commonest(sampled);
      // One sighting in a sample says nothing of how common a value is.
      if (found && (found.count > 1 || sampled.length === rows))
        Object.assign(fromSample, {
          top: found.top,
          topCount: Math.round((found.count * rows) / sampled.length),
        });
    }
    return {
      name,
      type,
      nulls,
      distinct: Math.min(values.distinct, rows - nulls),
      mean: count > 0 ? mean : undefined,
      stddev: count > 1 ? deviation : undefined,
      min,
      ...fromSample,
      max,
      outliers: isNumeric(type) ? this.outliers : undefined,
      size: sampled instanceof VectorColumn ? sampled.firstSize() : undefined,
      approximate: [
        ...(values.isExact ? [] : ['distinct']),
        ...(sampled.length < rows ? Object.keys(fromSample) : []),
      ],
    };
  }
}

/** Adds to each column's count, and gives the number of rows that have any. */
function countOutliers(batch: Table, numeric: readonly (readonly [ColumnProfiler, Bounds])[]): number {
  const marked = new Uint8Array(batch.rowCount);
  for (const [profiler, bounds] of numeric) {
    const column = batch.column(profiler.name);
    // An early batch may hold only nulls there, and so have another type.
    if (!isNumeric(column.type)) continue;
    const rows = rowsWhere(markOutliers(asNumbers(column), bounds));
    profiler.outliers += rows.length;
    for (const row of rows) marked[row] = 1;
  }
  return rowsWhere(marked).length;
}

/** Outliers are too rare for a sample, so a table that does not fit in one is read a second time. */
export async function profile(read: (task: string) => AsyncIterable<Table>): Promise<Profile> {
  const sample = new Sample();
  const distinctRows = new DistinctCounter(HASHES);
  let profilers: ColumnProfiler[] | undefined;
  for await (const batch of read('Reading')) {
    const { fields, columns, rowCount } = batch;
    profilers ??= fields.map(
      ({ name }) => new ColumnProfiler(name, Math.max(FEWEST_HASHES, HASHES / fields.length)),
    );
    const rowHashes = [new Int32Array(rowCount), new Int32Array(rowCount)] as const;
    profilers.forEach((profiler, position) => {
      const hashes = hashCells(columns[position]);
      profiler.add(columns[position], hashes);
      mixInto(rowHashes, hashes);
    });
    distinctRows.add([rowHashes]);
    sample.add(batch);
  }

  const { table, rowsSeen: rows } = sample;
  const numeric = profilers!
    .filter(({ name }) => isNumeric(table.column(name).type))
    .map((profiler) => [profiler, profiler.bounds] as const);
  const { twins, isExact } = distinctRows.finish();
  let outlierRows = 0;
  for await (const batch of sample.isWhole || numeric.length === 0 ? [table] : read('Finding outliers'))
    outlierRows += countOutliers(batch, numeric);
  return {
    rows,
    duplicateRows: Math.min(rows, twins),
    outlierRows,
    sampledRows: table.rowCount,
    approximate: isExact ? [] : ['duplicateRows'],
    columns: profilers!.map((profiler, position) => profiler.finish(table.columns[position], rows)),
  };
}
