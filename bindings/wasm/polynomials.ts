import { endOfRun, longestRow, WINDOW_DOUBLES } from '../base/ranges.js';
import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { forEachWindow } from './window.js';
import { withKernels } from './workspace.js';

/** The products that `runs` describe, as rows of `size` slots. `offsets` says where each row's products start. */
export function expandRows(
  matrix: VectorRows,
  runs: Int32Array,
  size: number,
  offsets: Uint32Array,
): VectorRows {
  const { rows } = matrix;
  const values = allocate(Float64Array, offsets[rows]);
  const indices = matrix.indices && allocate(Int32Array, values.length);
  withKernels((kernels, space) => {
    const layout = space.pin(Int32Array, runs).address;
    const capacity = Math.max(WINDOW_DOUBLES, longestRow(offsets)) + 3;
    const products = space.reserve(Float64Array, capacity);
    const slots = space.reserve(Int32Array, indices ? capacity : 0);
    forEachWindow(space, matrix, (window) => {
      const { firstRow } = window;
      const endRow = firstRow + window.rows;
      // A window of input makes many windows of output.
      for (let start = firstRow, end: number; start < endRow; start = end) {
        end = Math.min(endRow, endOfRun(offsets, start, WINDOW_DOUBLES));
        const input = [window.values.address, window.indices, window.offsets] as const;
        const [from, to] = [start - firstRow, end - firstRow];
        kernels.expandRows(...input, from, to, matrix.size, layout, products.address, slots.address);
        values.set(products.head(offsets[end] - offsets[start]), offsets[start]);
        indices?.set(slots.head(offsets[end] - offsets[start]), offsets[start]);
      }
    });
  });
  return indices ? { rows, size, offsets, indices, values } : { rows, size, values };
}
