import { endOfRun, forEachRange, longestRow, rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import type { Allocator, DenseRows, SparseRows, VectorRows } from '../base/typed-arrays.js';
import type { Region, Workspace } from './workspace.js';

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
  allocateOutput: Allocator,
  update: (window: RowWindow) => void,
): M {
  const values = allocateOutput(Float64Array, matrix.values.length);
  forEachWindow(space, matrix, (window) => {
    update(window);
    values.set(window.values.head(window.entries), window.firstEntry);
  });
  return { ...matrix, values };
}
