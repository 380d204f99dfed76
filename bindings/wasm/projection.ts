import { rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import type { Allocator, DenseRows, VectorRows } from '../base/typed-arrays.js';
import type { Kernels } from './instance.js';
import { forEachWindow, type RowWindow } from './window.js';
import { withKernels } from './workspace.js';

/** Writes the dot product of each row in a window with one vector to every `stride`-th double of `out`. */
export function dotWindow(
  kernels: Kernels,
  window: RowWindow,
  size: number,
  vector: number,
  out: number,
  stride: number,
): void {
  const { values, indices, offsets, rows } = window;
  if (indices) kernels.dotSparseRows(values.address, indices, offsets, rows, vector, out, stride);
  else kernels.dotRows(values.address, rows, size, vector, out, stride);
}

/** The dot product of each row with each of the `directions`, which lie end to end. */
export function projectRows(
  matrix: VectorRows,
  directions: Float64Array,
  allocateOutput: Allocator,
): DenseRows {
  const { rows, size } = matrix;
  const count = directions.length / size;
  const values = allocateOutput(Float64Array, rows * count);
  withKernels((kernels, space) => {
    const vectors = space.pin(Float64Array, directions);
    const room = Math.min(rows, matrix.indices ? WINDOW_DOUBLES : rowsPerWindow(size)) * count;
    const out = space.reserve(Float64Array, room);
    forEachWindow(space, matrix, (window) => {
      for (let i = 0; i < count; i++)
        dotWindow(kernels, window, size, vectors.addressOf(i * size), out.addressOf(i), count);
      values.set(out.head(window.rows * count), window.firstRow * count);
    });
  });
  return { rows, size: count, values };
}
