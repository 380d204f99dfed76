// Two ways to multiply by the scatter matrix, which is the covariance matrix times one less than the rows.
import { forEachRange, rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import { allocate, type DenseRows, type VectorRows } from '../base/typed-arrays.js';
import { withTeam } from './team.js';
import { forEachWindow } from './window.js';
import { withKernels } from './workspace.js';

/** A symmetric matrix, known by its product with a vector. */
export type Multiply = (vector: Float64Array) => Float64Array;

/** Enough rows that loading and storing a tile is a small part of the work on it. */
const MIN_PANEL_ROWS = 240;
/** A panel of fewer products than this is not worth sharing among threads. */
const MIN_SHARED_PRODUCTS = 2 ** 21;

/** The scatter matrix, formed whole. */
export class ScatterMatrix {
  private readonly side: number;
  private readonly upper: Float64Array;

  constructor(private readonly size: number) {
    this.side = Math.ceil(size / 4) * 4;
    this.upper = allocate(Float64Array, this.side ** 2);
  }

  /** Adds the outer product of each row less `centre`. `afterPanel` gets the number of rows done. */
  add({ values, rows }: DenseRows, centre: Float64Array, afterPanel?: (rows: number) => void): void {
    const { size, side } = this;
    const step = Math.min(rows, Math.max(MIN_PANEL_ROWS, rowsPerWindow(side)));
    withTeam(step * side ** 2 >= MIN_SHARED_PRODUCTS, (kernels, space, team) => {
      const scatter = space.copy(Float64Array, this.upper);
      const origin = space.copy(Float64Array, centre).address;
      const panel = space.reserve(Float64Array, step * side);
      forEachRange(rows, step, (start, end) => {
        const depth = end - start;
        const part = { rows: depth, size, values: values.subarray(start * size, end * size) };
        forEachWindow(space, part, ({ values: window, rows: count, firstRow }) =>
          kernels.packCentred(window.address, count, size, origin, panel.addressOf(4 * firstRow), depth),
        );
        const args = [panel.address, depth, side, scatter.address] as const;
        team.run(kernels.addScatter, (share, shares) => [...args, share, shares]);
        afterPanel?.(end);
      });
      this.upper.set(scatter.array);
    });
  }

  /** Keeps the matrix in linear memory while `work` multiplies by it. */
  withProduct<T>(work: (multiply: Multiply) => T): T {
    const { size, side } = this;
    return withKernels((kernels, space) => {
      const scatter = space.copy(Float64Array, this.upper).address;
      kernels.mirrorUpper(scatter, side);
      const input = space.zeros(Float64Array, side);
      const output = space.reserve(Float64Array, size);
      return work((vector) => {
        input.array.set(vector);
        kernels.dotRows(scatter, size, side, input.address, output.address);
        return output.array.slice();
      });
    });
  }
}

/** The product with the scatter matrix of these rows, from one pass over them and without forming it. */
export function scatterProduct(
  batches: readonly VectorRows[],
  means: Float64Array,
  vector: Float64Array,
): Float64Array {
  const size = means.length;
  return withKernels((kernels, space) => {
    const input = space.copy(Float64Array, vector).address;
    const centre = space.copy(Float64Array, means).address;
    const output = space.zeros(Float64Array, size);
    const weights = space.reserve(Float64Array, WINDOW_DOUBLES);
    const one = space.copy(Float64Array, [1]).address;
    kernels.dotRows(centre, 1, size, input, weights.address);
    const meanWeight = weights.array[0];
    let sparseWeights = 0;

    for (const batch of batches) {
      forEachWindow(space, batch, (window) => {
        const { values, indices, offsets, rows } = window;
        if (!indices) {
          for (let row = 0; row < rows; row++)
            kernels.addRows(centre, 1, size, one, -1, values.addressOf(row * size));
          kernels.dotRows(values.address, rows, size, input, weights.address);
          return kernels.addRows(values.address, rows, size, weights.address, 1, output.address);
        }
        kernels.dotSparseRows(values.address, indices, offsets, rows, input, weights.address);
        // Centring would make sparse rows dense, so the mean's share is taken off each product instead.
        const each = weights.array;
        for (let row = 0; row < rows; row++) sparseWeights += each[row] -= meanWeight;
        kernels.addSparseRows(values.address, indices, offsets, rows, weights.address, output.address);
      });
    }
    kernels.addRows(centre, 1, size, one, -sparseWeights, output.address);
    return output.array.slice();
  });
}
