import type { VectorRows } from '../base/layouts.js';
import { VectorColumn } from '../columns/vector-column.js';
import { BlockSearch } from '../linalg/block-search.js';
import { scatterProduct } from '../wasm/covariance.js';
import { mayForm, type Scatter } from './scatter.js';

/** Batches gather until they hold this many values, since each addition to the matrix copies it. */
const FEWEST_GATHERED = 2 ** 20;
const MOST_GATHERED = 2 ** 22;

/**
 * Feeds a Scatter from a stream, in bounded memory. A short stream is taken as one table. A long one forms the
 * matrix or, where that would be too wide, is read again and again by a BlockSearch.
 */
export class StreamScatter {
  search?: BlockSearch;
  private gathered: VectorColumn[] = [];
  private values = 0;

  constructor(
    private readonly scatter: Scatter,
    private readonly size: number,
    private readonly k: number,
  ) {}

  accumulate(matrix: VectorRows): void {
    this.gathered.push(new VectorColumn(matrix));
    this.values += matrix.values.length + matrix.rows;
    if (this.values > Math.max(FEWEST_GATHERED, Math.min(MOST_GATHERED, this.size ** 2))) this.flush(true);
  }

  again(): boolean {
    const { scatter, size } = this;
    const isLong = scatter.rows > 0;
    if (this.gathered.length > 0) this.flush(isLong);
    if (this.search) return this.search.again();
    if (!isLong || mayForm(size)) return false;
    const total = scatter.statistics().variances.reduce((sum, variance) => sum + variance);
    // There is nothing to search for in a matrix that is 0 or not finite.
    if (total > 0 && total * scatter.rows < Infinity) this.search = new BlockSearch(size, this.k);
    return this.search !== undefined;
  }

  private flush(isPart: boolean): void {
    const [first, ...others] = this.gathered;
    [this.gathered, this.values] = [[], 0];
    const { matrix } = first.concat(others);
    if (!this.search) return this.scatter.accumulate(matrix, () => {}, isPart);
    const { means, variances } = this.scatter.statistics();
    const trace = variances.reduce((sum, variance) => sum + variance) * (this.scatter.rows - 1);
    this.search.add((vectors) =>
      vectors.map((vector) => scatterProduct([matrix], means, vector).map((value) => value / trace)),
    );
  }
}
