import type { VectorRows } from '../base/layouts.js';
import { WINDOW_DOUBLES } from '../base/ranges.js';
import { forEachWindow } from './window.js';
import { withKernels } from './workspace.js';

/** Adds each row, times its weight, to `totals`. */
export function addWeightedRows(matrix: VectorRows, weights: Float64Array, totals: Float64Array): void {
  withKernels((kernels, space) => {
    const sums = space.copy(Float64Array, totals);
    const factors = space.reserve(Float64Array, WINDOW_DOUBLES);
    forEachWindow(space, matrix, ({ values, indices, offsets, firstRow, rows }) => {
      factors.array.set(weights.subarray(firstRow, firstRow + rows));
      if (indices)
        kernels.addSparseRows(values.address, indices, offsets, rows, factors.address, sums.address);
      else kernels.addRows(values.address, rows, matrix.size, factors.address, 1, sums.address);
    });
    totals.set(sums.array);
  });
}
