// What reading and writing Parquet and Arrow have in common.
import { inputBytes } from '../../base/bytes.js';
import { CinderError } from '../../base/errors.js';
import { forEachRange } from '../../base/ranges.js';
import { positionsOf } from '../../base/safe-map.js';
import { countUnits } from '../../base/utf8.js';
import { isRecord, listOf, rule, text } from '../../base/validation.js';
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import { StringColumn } from '../../columns/string-column.js';
import type { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { missingColumn } from '../../types/field.js';

/** Gives the `length` bytes that `compressed` stands for. */
export type Decompress = (compressed: Uint8Array, length: number) => Uint8Array;
export type Decompressors = Partial<
  Record<'GZIP' | 'BROTLI' | 'ZSTD' | 'LZ4' | 'LZ4_RAW' | 'LZO' | 'SNAPPY', Decompress>
>;

export interface ReadBinaryOptions {
  /** The columns to read, in this order. The others are not decoded. */
  columns?: readonly string[];
  /** Functions for codecs that are not built in. `compressors` from the package hyparquet-compressors has them all. */
  decompressors?: Decompressors;
}

export const READ_RULES = {
  columns: listOf(text),
  decompressors: rule<Decompressors>(
    'an object of functions, such as {ZSTD: (bytes, length) => …}',
    (value) => isRecord(value) && Object.values(value).every((each) => typeof each === 'function'),
  ),
};

export function binaryInput(input: unknown): Uint8Array {
  const remedy = 'To read by path, use readTable from cinderml/node.';
  return inputBytes(input, 'bytes, as a Uint8Array or an ArrayBuffer', remedy);
}

/** The positions of the wanted columns, or of all. */
export function wantedPositions(names: readonly string[], wanted: readonly string[] | undefined): number[] {
  if (!wanted) return names.map((_, position) => position);
  const positions = positionsOf(names);
  return wanted.map((name) => {
    if (!positions.has(name)) throw missingColumn(name, names);
    return positions.get(name)!;
  });
}

export function checkHasColumns(table: Table): Table {
  if (table.fields.length > 0) return table;
  throw new CinderError('EMPTY_INPUT', 'The table has no columns, and a file needs one.');
}

/** About as many values as the column has, with 8 bytes of text counted as one. */
export function estimateValueCount(column: Column): number {
  if (column instanceof VectorColumn) return column.length + column.matrix.values.length;
  if (column instanceof ArrayColumn) return column.length + estimateValueCount(column.items);
  if (!(column instanceof StringColumn)) return column.length;
  return column.length + (column.encoded?.bytes.length ?? countUnits(column.strings())) / 8;
}

/** Visits slices of the table in which the largest column has about `values` values. */
export function forEachBatch(table: Table, values: number, visit: (batch: Table) => void): void {
  const maxValues = table.columns.reduce((most, column) => Math.max(most, estimateValueCount(column)), 1);
  const rows = Math.ceil((table.rowCount * values) / maxValues);
  forEachRange(table.rowCount, rows, (start, end) => visit(table.slice(start, end)));
}

export function microsOf(milliseconds: number): bigint {
  const whole = Math.floor(milliseconds);
  return BigInt(whole) * 1000n + BigInt(Math.round((milliseconds - whole) * 1000));
}
