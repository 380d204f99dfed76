import { endOfRun, longestRow, rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import type { Allocator, VectorRows } from '../base/typed-arrays.js';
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
  const capacity = matrix.indices
    ? Math.max(WINDOW_DOUBLES, longestRow(matrix.offsets))
    : denseRowsPerWindow * matrix.size;
  const values = space.reserve(Float64Array, capacity);
  const sparse = matrix.indices && {
    indices: space.reserve(Int32Array, capacity),
    offsets: space.reserve(Uint32Array, WINDOW_DOUBLES + 1),
  };
  const [indices, offsets] = [sparse?.indices.address ?? 0, sparse?.offsets.address ?? 0];
  for (let firstRow = 0, firstEntry = 0, end: number; firstRow < matrix.rows; firstRow = end) {
    end = matrix.indices
      ? endOfRun(matrix.offsets, firstRow, WINDOW_DOUBLES)
      : Math.min(matrix.rows, firstRow + denseRowsPerWindow);
    const endEntry = matrix.indices ? matrix.offsets[end] : end * matrix.size;
    values.array.set(matrix.values.subarray(firstEntry, endEntry));
    if (matrix.indices) {
      sparse!.indices.array.set(matrix.indices.subarray(firstEntry, endEntry));
      sparse!.offsets.array.set(matrix.offsets.subarray(firstRow, end + 1));
    }
    const entries = endEntry - firstEntry;
    visit({ firstRow, rows: end - firstRow, firstEntry, entries, values, indices, offsets });
    firstEntry = endEntry;
  }
  space.top = top;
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
