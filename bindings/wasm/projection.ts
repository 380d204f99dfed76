import { tileRowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import type { Allocator, DenseRows, VectorRows } from '../base/typed-arrays.js';
import { forEachWindow, type RowWindow } from './window.js';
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
    const step = tileRowsPerWindow(size, rows);
    const room = (matrix.indices ? Math.min(rows, WINDOW_DOUBLES) : step) * count;
    const out = space.reserve(Float64Array, room);
    const project = (window: RowWindow): void => {
      const { indices, offsets } = window;
      const { address } = window.values;
      if (indices)
        kernels.projectSparse(address, indices, offsets, window.rows, size, vectors, count, out.address);
      else kernels.projectDense(address, window.rows, size, vectors, count, out.address);
      values.set(out.head(window.rows * count), window.firstRow * count);
    };
    forEachWindow(space, matrix, project, step);
  });
  return { rows, size: count, values };
}
