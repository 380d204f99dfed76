// Adds rows to running totals for each slot of a vector column.
import { WINDOW_DOUBLES } from '../base/ranges.js';
import type { VectorRows } from '../base/typed-arrays.js';
import { forEachWindow } from './window.js';
import { withKernels, type Workspace } from './workspace.js';

/** Lends running totals to the kernels for the length of `update`, which gets their addresses. */
function updating(space: Workspace, totals: Float64Array[], update: (addresses: number[]) => void): void {
  const regions = totals.map((each) => space.copy(Float64Array, each));
  update(regions.map((region) => region.address));
  regions.forEach((region, i) => totals[i].set(region.array));
}

/** Adds to each slot's count the number of rows in which it is above 0. */
export function countPositive(matrix: VectorRows, totals: Float64Array): void {
  withKernels((kernels, space) =>
    updating(space, [totals], ([counts]) =>
      forEachWindow(space, matrix, ({ values, indices, rows, entries }) => {
        if (indices) kernels.countPositiveSparse(values.address, indices, entries, counts);
        else kernels.countPositiveDense(values.address, rows, matrix.size, counts);
      }),
    ),
  );
}

/** `totals` holds, for each slot: how many values were stored, their mean, and the sum of their squared deviations. */
export function addMoments(matrix: VectorRows, totals: Float64Array[]): void {
  withKernels((kernels, space) => {
    const scratch = matrix.indices ? 0 : space.reserve(Float64Array, 2 * matrix.size).address;
    updating(space, totals, ([counts, means, squares]) =>
      forEachWindow(space, matrix, ({ values, indices, rows, entries }) => {
        if (indices) kernels.momentsSparse(values.address, indices, entries, counts, means, squares);
        else kernels.momentsDense(values.address, rows, matrix.size, counts, means, squares, scratch);
      }),
    );
  });
}

/** `totals` holds, for each slot: the minimum, the maximum, and how many sparse rows stored it. NaN is passed over. */
export function addExtremes(matrix: VectorRows, totals: Float64Array[]): void {
  withKernels((kernels, space) =>
    updating(space, totals, ([minima, maxima, counts]) =>
      forEachWindow(space, matrix, ({ values, indices, rows, entries }) => {
        if (indices) kernels.extremesSparse(values.address, indices, entries, minima, maxima, counts);
        else kernels.extremesDense(values.address, rows, matrix.size, minima, maxima);
      }),
    ),
  );
}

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
