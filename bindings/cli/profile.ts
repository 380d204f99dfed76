// What `describe` finds, in memory that does not grow with the rows.
import type { Column } from '../columns/column.js';
import { groupRows } from '../columns/group-rows.js';
import { missingRows } from '../columns/missing.js';
import { asNumbers } from '../columns/number-column.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import type { Accumulator } from '../stats/accumulator.js';
import {
  type DistinctCount,
  DistinctCounter,
  hashCells,
  type Hashes,
  mixInto,
} from '../stats/distinct-count.js';
import { extremes } from '../stats/extremes.js';
import { type Moments, moments } from '../stats/moments.js';
import { type Bounds, markOutliers, zScoreBounds } from '../stats/outliers.js';
import { quantiles } from '../stats/quantiles.js';
import { type Cell, type DataType, isDatetime, isNumeric } from '../types/data-type.js';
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

const isOrdered = (type: DataType): boolean => isNumeric(type) || isDatetime(type);

/** What is gathered from every row of a column. */
interface ColumnTotals {
  readonly nulls: number;
  readonly values: DistinctCount;
  readonly moments: Moments;
  readonly extremes: Cell[];
}

function columnTotals(capacity: number): Accumulator<[Column, Hashes], ColumnTotals> {
  const [values, finite, range] = [new DistinctCounter(capacity), moments(Number.isFinite), extremes()];
  let nulls = 0;
  return {
    add([column, hashes]) {
      const missing = missingRows(column);
      const present = new Uint8Array(column.length).fill(1);
      for (const row of missing) present[row] = 0;
      nulls += missing.length;
      values.add([hashes, present]);
      if (isNumeric(column.type)) finite.add(asNumbers(column));
      if (isOrdered(column.type)) range.add(missing.length > 0 ? column.take(rowsWhere(present)) : column);
    },
    finish: () => ({ nulls, values: values.finish(), moments: finite.finish(), extremes: range.finish() }),
  };
}

/** Counts the outliers of each column that has bounds, and the rows that have any. */
function outlierCounts(
  bounds: readonly (Bounds | undefined)[],
): Accumulator<Table, { rows: number; byColumn: number[] }> {
  const counts = { rows: 0, byColumn: bounds.map(() => 0) };
  return {
    add({ columns, rowCount }) {
      const marked = new Uint8Array(rowCount);
      columns.forEach((column, i) => {
        // An early batch may hold only nulls there, and so have another type.
        if (!bounds[i] || !isNumeric(column.type)) return;
        const rows = rowsWhere(markOutliers(asNumbers(column), bounds[i]));
        counts.byColumn[i] += rows.length;
        for (const row of rows) marked[row] = 1;
      });
      counts.rows += rowsWhere(marked).length;
    },
    finish: () => counts,
  };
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

function columnProfile(
  name: string,
  totals: ColumnTotals,
  outliers: number,
  sampled: Column,
  rows: number,
): ColumnProfile {
  const { type } = sampled;
  const { nulls, values } = totals;
  const { count, mean, deviation } = totals.moments;
  const [min, max] = totals.extremes.map((cell) =>
    typeof cell === 'number' ? cell : formatCell(cell, type),
  );
  const fromSample = sampleFigures(sampled, rows);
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
    outliers: isNumeric(type) ? outliers : undefined,
    size: sampled instanceof VectorColumn ? sampled.firstSize() : undefined,
    approximate: [
      ...(values.isExact ? [] : ['distinct']),
      ...(sampled.length < rows ? Object.keys(fromSample) : []),
    ],
  };
}

/** Outliers are too rare for a sample, so a table that does not fit in one is read a second time. */
export async function profile(read: (task: string) => AsyncIterable<Table>): Promise<Profile> {
  const sample = new Sample();
  const distinctRows = new DistinctCounter(HASHES);
  let gatherers: ReturnType<typeof columnTotals>[] | undefined;
  for await (const batch of read('Reading')) {
    const { columns, rowCount } = batch;
    gatherers ??= columns.map(() => columnTotals(Math.max(MIN_HASHES, HASHES / columns.length)));
    const rowHashes = [new Int32Array(rowCount), new Int32Array(rowCount)] as const;
    gatherers.forEach((gatherer, i) => {
      const hashes = hashCells(columns[i]);
      gatherer.add([columns[i], hashes]);
      mixInto(rowHashes, hashes);
    });
    distinctRows.add([rowHashes]);
    sample.add(batch);
  }

  const [table, rows] = [sample.finish(), sample.rowsSeen];
  const totals = gatherers!.map((gatherer) => gatherer.finish());
  const bounds = table.columns.map(({ type }, i) =>
    isNumeric(type) ? zScoreBounds(totals[i].moments) : undefined,
  );
  const counter = outlierCounts(bounds);
  for await (const batch of sample.isWhole || !bounds.some(Boolean) ? [table] : read('Finding outliers'))
    counter.add(batch);
  const [outliers, { twins, isExact }] = [counter.finish(), distinctRows.finish()];
  return {
    rows,
    duplicateRows: Math.min(rows, twins),
    outlierRows: outliers.rows,
    sampledRows: table.rowCount,
    approximate: isExact ? [] : ['duplicateRows'],
    columns: table.names.map((name, i) =>
      columnProfile(name, totals[i], outliers.byColumn[i], table.columns[i], rows),
    ),
  };
}
