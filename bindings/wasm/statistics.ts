// Statistics of each slot of a vector column, gathered a batch at a time.
import type { VectorRows } from '../base/layouts.js';
import { allocate } from '../base/typed-arrays.js';
import { forEachWindow } from './window.js';
import { withKernels, type Workspace } from './workspace.js';

/** Lends running totals to the kernels for the length of `update`, which gets their addresses. */
function updating(space: Workspace, totals: Float64Array[], update: (addresses: number[]) => void): void {
  const regions = totals.map((each) => space.copy(Float64Array, each));
  update(regions.map((region) => region.address));
  regions.forEach((region, i) => totals[i].set(region.array));
}

export interface MeansAndVariances {
  readonly means: Float64Array;
  /** Sample variances, which are 0 for a single row. */
  readonly variances: Float64Array;
}

export class Moments {
  rows = 0;
  /** For each slot: how many values were stored, their mean, and the sum of their squared deviations. */
  private readonly totals: Float64Array[];

  constructor(private readonly size: number) {
    this.totals = Array.from({ length: 3 }, () => allocate(Float64Array, size));
  }

  accumulate(matrix: VectorRows): void {
    withKernels((kernels, space) => {
      const scratch = matrix.indices ? 0 : space.reserve(Float64Array, 2 * this.size).address;
      updating(space, this.totals, ([counts, means, squares]) =>
        forEachWindow(space, matrix, ({ values, indices, rows, entries }) => {
          if (indices) kernels.momentsSparse(values.address, indices, entries, counts, means, squares);
          else kernels.momentsDense(values.address, rows, this.size, counts, means, squares, scratch);
        }),
      );
    });
    this.rows += matrix.rows;
  }

  finish(): MeansAndVariances {
    const { rows } = this;
    const [counts, storedMeans, squares] = this.totals;
    const means = storedMeans.map((mean, slot) => mean * (counts[slot] / rows));
    const variances = squares.map((ofStored, slot) => {
      const zeros = rows - counts[slot];
      const ofZeros = zeros === 0 ? 0 : (storedMeans[slot] ** 2 * counts[slot] * zeros) / rows;
      return rows > 1 ? (ofStored + ofZeros) / (rows - 1) : 0;
    });
    return { means, variances };
  }
}

/** NaN is passed over. As in Spark, a slot with nothing else keeps the largest double as its minimum. */
export class Extremes {
  private sparseRows = 0;
  /** For each slot: the minimum, the maximum, and how many sparse rows stored it. */
  private readonly totals: Float64Array[];

  constructor(private readonly size: number) {
    this.totals = [Number.MAX_VALUE, -Number.MAX_VALUE, 0].map((start) =>
      allocate(Float64Array, size).fill(start),
    );
  }

  accumulate(matrix: VectorRows): void {
    withKernels((kernels, space) =>
      updating(space, this.totals, ([minima, maxima, counts]) =>
        forEachWindow(space, matrix, ({ values, indices, rows, entries }) => {
          if (indices) kernels.extremesSparse(values.address, indices, entries, minima, maxima, counts);
          else kernels.extremesDense(values.address, rows, this.size, minima, maxima);
        }),
      ),
    );
    if (matrix.indices) this.sparseRows += matrix.rows;
  }

  finish(): { minima: Float64Array; maxima: Float64Array } {
    const [minima, maxima, counts] = this.totals;
    // Adding 0 turns -0 into 0, which is all that Spark ever reports.
    const withZeros = (extremes: Float64Array, pick: (a: number, b: number) => number): Float64Array =>
      extremes.map((extreme, slot) => (counts[slot] < this.sparseRows ? pick(extreme, 0) : extreme) + 0);
    return { minima: withZeros(minima, Math.min), maxima: withZeros(maxima, Math.max) };
  }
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
