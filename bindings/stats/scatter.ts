import { limits } from '../base/limits.js';
import { forEachRange } from '../base/ranges.js';
import type { VectorRows } from '../base/typed-arrays.js';
import { VectorColumn } from '../columns/vector-column.js';
import { toDense } from '../columns/vector-rows.js';
import type { Eigenpair } from '../linalg/tridiagonal.js';
import { type Multiply, ScatterMatrix, scatterProduct } from '../wasm/covariance.js';
import { quickSearch, traceOf } from './quick-search.js';
import { type MeansAndVariances, SlotMoments } from './slot-statistics.js';

/** A matrix of this side takes 128 MiB. */
const WIDEST_FORMED = 4096;
/** About how many passes over the rows an eigensolver takes, times what a pass costs beside forming the matrix. */
const COST_OF_PASSES = 4000;
const DENSIFIED_DOUBLES = 2 ** 22;

/** The matrix is held twice while it is worked on. Where it may not be formed, the rows are multiplied instead. */
export const mayForm = (size: number): boolean =>
  size <= WIDEST_FORMED && 16 * size * size <= limits.allocationBytes;

/** Forming the matrix costs size² for each row; the alternative costs many passes over the stored values. */
function isWorthForming({ rows, size, values }: VectorRows): boolean {
  return mayForm(size) && size * size * rows <= COST_OF_PASSES * Math.max(rows, values.length);
}

/** The scatter matrix of some batches. For wide or very sparse vectors it keeps the rows instead, if it may. */
export class Scatter {
  private readonly moments: SlotMoments;
  private formed: ScatterMatrix | undefined;
  private readonly kept: VectorRows[] = [];
  /** The rows in `formed` are centred on this, the mean of the first batch. */
  private centre: Float64Array | undefined;

  /** The leading pairs, if a search over the rows has found them already. */
  pairs: Eigenpair[] | undefined;

  constructor(
    private readonly size: number,
    private readonly k: number,
  ) {
    this.moments = new SlotMoments(size);
  }

  get rows(): number {
    return this.moments.rows;
  }

  /** `onProgress` gets the share of this batch that is done. The parts of a long stream are never kept. */
  add(matrix: VectorRows, onProgress: (fraction: number) => void, isPart = false): void {
    const isFirst = this.rows === 0;
    const forms = isFirst && (isPart ? mayForm(this.size) : isWorthForming(matrix));
    this.moments.add(matrix);
    let searched = 0;
    const onPass = (fraction: number): void => onProgress((searched = fraction));
    this.pairs = forms && !isPart ? quickSearch(matrix, this.moments, this.k, onPass) : undefined;
    if (forms && !this.pairs) this.formed = new ScatterMatrix(this.size);
    const { formed } = this;
    if (!formed) return void (isPart || this.kept.push(matrix));
    const centre = (this.centre ??= this.moments.finish().means);
    const step = matrix.indices ? Math.ceil(DENSIFIED_DOUBLES / this.size) : matrix.rows;
    forEachRange(matrix.rows, step, (start, end) => {
      const dense = toDense(new VectorColumn(matrix).slice(start, end).matrix);
      formed.add(dense, centre, (rows) =>
        onProgress(searched + ((1 - searched) * (start + rows)) / matrix.rows),
      );
    });
  }

  statistics(): MeansAndVariances {
    return this.moments.finish();
  }

  trace(): number {
    return traceOf(this.moments);
  }

  /** Lets `work` multiply by the scatter matrix about the mean of all the rows. */
  withProduct<T>(work: (multiply: Multiply) => T): T {
    const { means } = this.statistics();
    const { formed, centre, rows } = this;
    if (!formed) return work((vector) => scatterProduct(this.kept, means, vector));
    const drift = means.map((mean, slot) => mean - centre![slot]);
    return formed.withProduct((multiply) =>
      work((vector) => {
        const along = rows * drift.reduce((total, value, slot) => total + value * vector[slot], 0);
        const product = multiply(vector);
        return along === 0 ? product : product.map((value, slot) => value - along * drift[slot]);
      }),
    );
  }
}
