// Statistics of each slot of a vector column.
import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { filled } from '../linalg/slot-maps.js';
import { addExtremes, addMoments, countPositive } from '../wasm/statistics.js';
import type { Accumulator } from './accumulator.js';

export interface MeansAndVariances {
  readonly means: Float64Array;
  /** Sample variances, which are 0 for a single row. */
  readonly variances: Float64Array;
}

export class SlotMoments implements Accumulator<VectorRows, MeansAndVariances> {
  rows = 0;
  private readonly totals: Float64Array[];

  constructor(size: number) {
    this.totals = [0, 0, 0].map(() => allocate(Float64Array, size));
  }

  add(matrix: VectorRows): void {
    addMoments(matrix, this.totals);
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
export function slotExtremes(
  size: number,
): Accumulator<VectorRows, Record<'minima' | 'maxima', Float64Array>> {
  const totals = [Number.MAX_VALUE, -Number.MAX_VALUE, 0].map((start) => filled(size, start));
  let sparseRows = 0;
  return {
    add(matrix) {
      addExtremes(matrix, totals);
      if (matrix.indices) sparseRows += matrix.rows;
    },
    finish() {
      const [minima, maxima, counts] = totals;
      // Adding 0 turns -0 into 0, which is all that Spark ever reports.
      const withZeros = (extremes: Float64Array, pick: (a: number, b: number) => number): Float64Array =>
        extremes.map((extreme, slot) => (counts[slot] < sparseRows ? pick(extreme, 0) : extreme) + 0);
      return { minima: withZeros(minima, Math.min), maxima: withZeros(maxima, Math.max) };
    },
  };
}

/** The number of rows, and the number in which each slot is above 0. */
export function positiveCounts(
  size: number,
): Accumulator<VectorRows, { rows: number; counts: Float64Array }> {
  const result = { rows: 0, counts: allocate(Float64Array, size) };
  return {
    add(matrix) {
      countPositive(matrix, result.counts);
      result.rows += matrix.rows;
    },
    finish: () => result,
  };
}
