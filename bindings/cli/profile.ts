// What `describe` finds, in memory that does not grow with the rows.
import type { Column } from '../columns/column.js';
import { groupRows } from '../columns/group-rows.js';
import { missingRows } from '../columns/missing.js';
import { asNumbers } from '../columns/number-column.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { DistinctCounter, hashCells, type Hashes, mixInto } from '../stats/distinct-count.js';
import { extremes } from '../stats/extremes.js';
import { moments } from '../stats/moments.js';
import { type Bounds, markOutliers, zScoreBounds } from '../stats/outliers.js';
import { quantiles } from '../stats/quantiles.js';
import { type DataType, isDatetime, isNumeric } from '../types/data-type.js';
import { formatCell } from '../types/format-cell.js';
import { Sample } from './sample.js';

/** Hashes kept for the rows, and again for all the columns together. */
const HASHES = 2 ** 20;
const MIN_HASHES = 2 ** 10;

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

/** The figures that come from a sample of the `rows`. */
function sampleFigures(sampled: Column, rows: number): Partial<ColumnProfile> {
  const { type, length } = sampled;
  if (isNumeric(type)) {
    const [q1, median, q3] = quantiles([asNumbers(sampled)], [0.25, 0.5, 0.75]);
    return { q1, median, q3 };
  }
  if (type !== 'string' && type !== 'boolean') return {};
  const { firstRows, sizes } = groupRows([sampled]);
  const counts = sizes.map((size, group) => (sampled.isNull(firstRows[group]) ? 0 : size));
  const count = counts.reduce((most, each) => Math.max(most, each), 0);
  // One sighting in a sample says nothing of how common a value is.
  if (count < (length === rows ? 1 : 2)) return {};
  const top = formatCell(sampled.valueAt(firstRows[counts.indexOf(count)]), type);
  return { top, topCount: Math.round((count * rows) / length) };
}

/** Gathers a column's figures from every row. */
class ColumnProfiler {
  readonly moments = moments(Number.isFinite);
  private outliers = 0;
  private nulls = 0;
  private readonly extremes = extremes();

  constructor(private readonly values: DistinctCounter) {}

  add(column: Column, hashes: Hashes): void {
    const missing = missingRows(column);
    const present = new Uint8Array(column.length).fill(1);
    for (const row of missing) present[row] = 0;
    this.nulls += missing.length;
    this.values.add([hashes, present]);
    if (isNumeric(column.type)) this.moments.add(asNumbers(column));
    if (isNumeric(column.type) || isDatetime(column.type))
      this.extremes.add(missing.length > 0 ? column.take(rowsWhere(present)) : column);
  }

  /** Counts the column's outliers, and marks their rows. */
  addOutliers(column: Column, bounds: Bounds, marked: Uint8Array): void {
    // An early batch may hold only nulls there, and so have another type.
    if (!isNumeric(column.type)) return;
    const rows = rowsWhere(markOutliers(asNumbers(column), bounds));
    this.outliers += rows.length;
    for (const row of rows) marked[row] = 1;
  }

  finish(name: string, sampled: Column, rows: number): ColumnProfile {
    const { type } = sampled;
    const { distinct, isExact } = this.values.finish();
    const { count, mean, deviation } = this.moments.finish();
    const [min, max] = this.extremes
      .finish()
      .map((cell) => (typeof cell === 'number' ? cell : formatCell(cell, type)));
    const fromSample = sampleFigures(sampled, rows);
    return {
      name,
      type,
      nulls: this.nulls,
      distinct: Math.min(distinct, rows - this.nulls),
      mean: count > 0 ? mean : undefined,
      stddev: count > 1 ? deviation : undefined,
      min,
      ...fromSample,
      max,
      outliers: isNumeric(type) ? this.outliers : undefined,
      size: sampled instanceof VectorColumn ? sampled.firstSize() : undefined,
      approximate: [
        ...(isExact ? [] : ['distinct']),
        ...(sampled.length < rows ? Object.keys(fromSample) : []),
      ],
    };
  }
}

/** Outliers are too rare for a sample, so a table that does not fit in one is read a second time. */
export async function profile(read: (task: string) => AsyncIterable<Table>): Promise<Profile> {
  const sample = new Sample();
  const distinctRows = new DistinctCounter(HASHES);
  const profilers: ColumnProfiler[] = [];
  for await (const batch of read('Reading')) {
    const { columns, rowCount } = batch;
    const capacity = Math.max(MIN_HASHES, HASHES / columns.length);
    const rowHashes = [new Int32Array(rowCount), new Int32Array(rowCount)] as const;
    columns.forEach((column, i) => {
      const hashes = hashCells(column);
      (profilers[i] ??= new ColumnProfiler(new DistinctCounter(capacity))).add(column, hashes);
      mixInto(rowHashes, hashes);
    });
    distinctRows.add([rowHashes]);
    sample.add(batch);
  }

  const [table, rows] = [sample.finish(), sample.rowsSeen];
  const bounds = table.columns.map(
    ({ type }, i) => isNumeric(type) && zScoreBounds(profilers[i].moments.finish()),
  );
  let outlierRows = 0;
  for await (const batch of sample.isWhole || !bounds.some(Boolean) ? [table] : read('Finding outliers')) {
    const marked = new Uint8Array(batch.rowCount);
    bounds.forEach((each, i) => each && profilers[i].addOutliers(batch.columns[i], each, marked));
    outlierRows += rowsWhere(marked).length;
  }
  const { twins, isExact } = distinctRows.finish();
  return {
    rows,
    duplicateRows: Math.min(rows, twins),
    outlierRows,
    sampledRows: table.rowCount,
    approximate: isExact ? [] : ['duplicateRows'],
    columns: table.names.map((name, i) => profilers[i].finish(name, table.columns[i], rows)),
  };
}
