// Adds rows to running totals for each slot of a vector column.
import { WINDOW_DOUBLES } from '../base/ranges.js';
import type { VectorRows } from '../base/typed-arrays.js';
import { forEachWindow, type RowWindow } from './window.js';
import { withKernels, type Workspace } from './workspace.js';

/** Copies the totals into linear memory and back. In between, `add` gets each window of rows and their addresses. */
function addToTotals(
  space: Workspace,
  matrix: VectorRows,
  totals: Float64Array[],
  add: (window: RowWindow, addresses: number[]) => void,
): void {
  const regions = totals.map((each) => space.copy(Float64Array, each));
  const addresses = regions.map((region) => region.address);
  forEachWindow(space, matrix, (window) => add(window, addresses));
  regions.forEach((region, i) => totals[i].set(region.array));
}

/** Adds to each slot's count the number of rows in which it is above 0. */
export function countPositive(matrix: VectorRows, totals: Float64Array): void {
  withKernels((kernels, space) =>
    addToTotals(space, matrix, [totals], ({ values, indices, rows, entries }, [counts]) => {
      if (indices) kernels.countPositiveSparse(values.address, indices, entries, counts);
      else kernels.countPositiveDense(values.address, rows, matrix.size, counts);
    }),
  );
}

/** `totals` holds, for each slot: how many values were stored, their mean, and the sum of their squared deviations. */
export function addMoments(matrix: VectorRows, totals: Float64Array[]): void {
  withKernels((kernels, space) => {
    const scratch = matrix.indices ? 0 : space.reserve(Float64Array, 2 * matrix.size).address;
    addToTotals(space, matrix, totals, ({ values, indices, rows, entries }, [counts, means, squares]) => {
      if (indices) kernels.momentsSparse(values.address, indices, entries, counts, means, squares);
      else kernels.momentsDense(values.address, rows, matrix.size, counts, means, squares, scratch);
    });
  });
}

/** `totals` holds, for each slot: the minimum, the maximum, and how many sparse rows stored it. NaN is passed over. */
export function addExtremes(matrix: VectorRows, totals: Float64Array[]): void {
  withKernels((kernels, space) =>
    addToTotals(space, matrix, totals, ({ values, indices, rows, entries }, [minima, maxima, counts]) => {
      if (indices) kernels.extremesSparse(values.address, indices, entries, minima, maxima, counts);
      else kernels.extremesDense(values.address, rows, matrix.size, minima, maxima);
    }),
  );
}

/** Adds each row, times its weight, to `totals`. */
export function addWeightedRows(matrix: VectorRows, weights: Float64Array, totals: Float64Array): void {
  withKernels((kernels, space) => {
    const factors = space.reserve(Float64Array, WINDOW_DOUBLES);
    addToTotals(space, matrix, [totals], ({ values, indices, offsets, firstRow, rows }, [sums]) => {
      factors.array.set(weights.subarray(firstRow, firstRow + rows));
      if (indices) kernels.addSparseRows(values.address, indices, offsets, rows, factors.address, sums);
      else kernels.addRows(values.address, rows, matrix.size, factors.address, 1, sums);
    });
  });
}
