import { rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import type { Allocator, DenseRows, VectorRows } from '../base/typed-arrays.js';
import { forEachWindow } from './window.js';
import { withKernels } from './workspace.js';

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
    const vectors = space.pin(Float64Array, directions).address;
    const room = Math.min(rows, matrix.indices ? WINDOW_DOUBLES : rowsPerWindow(size)) * count;
    const out = space.reserve(Float64Array, room);
    forEachWindow(space, matrix, (window) => {
      const { indices, offsets } = window;
      const { address } = window.values;
      if (indices)
        kernels.projectSparse(address, indices, offsets, window.rows, size, vectors, count, out.address);
      else kernels.projectDense(address, window.rows, size, vectors, count, out.address);
      values.set(out.head(window.rows * count), window.firstRow * count);
    });
  });
  return { rows, size: count, values };
}
