import { columnArray } from './arena.js';
import type { DenseRows, SparseRows, VectorRows } from './layouts.js';
import type { Region, Workspace } from './workspace.js';

/** Data passes through this much linear memory at a time, which stays in the processor's cache. */
export const WINDOW_BYTES = 128 * 1024;
export const WINDOW_DOUBLES = WINDOW_BYTES / 8;

/** Calls `visit` for consecutive ranges of at most `step` items. */
export function forEachRange(count: number, step: number, visit: (start: number, end: number) => void): void {
  for (let start = 0; start < count; start += step) visit(start, Math.min(count, start + step));
}

/** How many rows of `size` doubles fill a window. A wider row gets a window of its own size. */
export function rowsPerWindow(size: number): number {
  return Math.max(1, Math.floor(WINDOW_DOUBLES / Math.max(1, size)));
}

/** The end of the longest run of at most `limit` rows from `start` that holds at most `limit` items; at least one row. */
export function endOfRun(offsets: Uint32Array, start: number, limit: number): number {
  let low = start + 1;
  let high = Math.min(offsets.length - 1, start + limit);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (offsets[middle] - offsets[start] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function longestRow(offsets: Uint32Array): number {
  let longest = 0;
  for (let row = 1; row < offsets.length; row++) longest = Math.max(longest, offsets[row] - offsets[row - 1]);
  return longest;
}

/** Whole rows, copied into linear memory. */
export interface RowWindow {
  readonly firstRow: number;
  readonly rows: number;
  readonly firstEntry: number;
  readonly entries: number;
  readonly values: Region<Float64Array>;
  /** Pointers, for sparse rows only. The offsets are the table's own, so a kernel subtracts the first. */
  readonly indices: number;
  readonly offsets: number;
}

/** Passes the rows through linear memory, a window at a time. */
export function forEachWindow(
  space: Workspace,
  matrix: VectorRows,
  visit: (window: RowWindow) => void,
  denseRowsPerWindow = rowsPerWindow(matrix.size),
): void {
  const { top } = space;
  if (matrix.indices) sparseWindows(space, matrix, visit);
  else denseWindows(space, matrix, denseRowsPerWindow, visit);
  space.top = top;
}

function denseWindows(
  space: Workspace,
  matrix: DenseRows,
  step: number,
  visit: (window: RowWindow) => void,
): void {
  const { size } = matrix;
  const values = space.reserve(Float64Array, step * size);
  forEachRange(matrix.rows, step, (firstRow, end) => {
    const rows = end - firstRow;
    values.array.set(matrix.values.subarray(firstRow * size, end * size));
    visit({
      firstRow,
      rows,
      firstEntry: firstRow * size,
      entries: rows * size,
      values,
      indices: 0,
      offsets: 0,
    });
  });
}

function sparseWindows(space: Workspace, matrix: SparseRows, visit: (window: RowWindow) => void): void {
  const capacity = Math.max(WINDOW_DOUBLES, longestRow(matrix.offsets));
  const values = space.reserve(Float64Array, capacity);
  const indices = space.reserve(Int32Array, capacity);
  const offsets = space.reserve(Uint32Array, WINDOW_DOUBLES + 1);
  for (let firstRow = 0, end: number; firstRow < matrix.rows; firstRow = end) {
    end = endOfRun(matrix.offsets, firstRow, WINDOW_DOUBLES);
    const [firstEntry, endEntry] = [matrix.offsets[firstRow], matrix.offsets[end]];
    values.array.set(matrix.values.subarray(firstEntry, endEntry));
    indices.array.set(matrix.indices.subarray(firstEntry, endEntry));
    offsets.array.set(matrix.offsets.subarray(firstRow, end + 1));
    visit({
      firstRow,
      rows: end - firstRow,
      firstEntry,
      entries: endEntry - firstEntry,
      values,
      indices: indices.address,
      offsets: offsets.address,
    });
  }
}

/** New rows of the same shape, whose values are what `update` leaves in each window. */
export function mapValues<M extends VectorRows>(
  space: Workspace,
  matrix: M,
  update: (window: RowWindow) => void,
): M {
  const values = columnArray(Float64Array, matrix.values.length);
  forEachWindow(space, matrix, (window) => {
    update(window);
    values.set(window.values.head(window.entries), window.firstEntry);
  });
  return { ...matrix, values };
}
