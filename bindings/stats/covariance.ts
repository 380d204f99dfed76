// What PCA needs of the rows: their scatter matrix, or where that is too wide, its leading eigenvectors.
import type { VectorRows } from '../base/typed-arrays.js';
import { VectorColumn } from '../columns/vector-column.js';
import { BlockSearch } from '../linalg/block-search.js';
import { scatterProduct } from '../wasm/covariance.js';
import { type Accumulator, buffered, type FitContext } from './accumulator.js';
import { mayForm, Scatter } from './scatter.js';

/** Batches gather until they hold this many values, since each addition to the matrix copies it. */
const MIN_GATHERED = 2 ** 20;
const MAX_GATHERED = 2 ** 22;

function joined(parts: readonly VectorRows[]): VectorRows {
  const [first, ...others] = parts.map((part) => new VectorColumn(part));
  return first.concat(others).matrix;
}

/** Gives a function that is shown each batch, and tells when enough have gathered since it last did so. */
function gatheringTest(size: number): (matrix: VectorRows) => boolean {
  let values = 0;
  return (matrix) => {
    values += matrix.values.length + matrix.rows;
    const isEnough = values > Math.max(MIN_GATHERED, Math.min(MAX_GATHERED, size ** 2));
    if (isEnough) values = 0;
    return isEnough;
  };
}

/** Forms the matrix or, where that would be too wide, reads the rows again and again for a BlockSearch. */
function streamedCovariance(scatter: Scatter, size: number, k: number): Accumulator<VectorRows, Scatter> {
  const gathered: VectorRows[] = [];
  let isEnough = gatheringTest(size);
  let search: BlockSearch | undefined;
  const flush = (): void => {
    const matrix = joined(gathered.splice(0));
    if (!search) return scatter.add(matrix, () => {}, true);
    const [{ means }, trace] = [scatter.statistics(), scatter.trace()];
    search.add((vectors) =>
      vectors.map((vector) => scatterProduct([matrix], means, vector).map((value) => value / trace)),
    );
  };
  return {
    add(matrix) {
      gathered.push(matrix);
      if (isEnough(matrix)) flush();
    },
    endPass() {
      if (gathered.length > 0) flush();
      isEnough = gatheringTest(size);
      if (search) return search.endPass();
      // There is nothing to search for in a matrix that is 0 or not finite.
      if (!mayForm(size) && scatter.trace() > 0 && scatter.trace() < Infinity)
        search = new BlockSearch(size, k);
      return search !== undefined;
    },
    finish() {
      scatter.pairs = search?.pairs;
      return scatter;
    },
  };
}

/** `onProgress` gets the share that is done, where the rows are few enough to be taken whole. */
export function covariance(
  context: FitContext,
  size: number,
  k: number,
  onProgress: (fraction: number) => void,
): Accumulator<VectorRows, Scatter> {
  const scatter = new Scatter(size, k);
  return buffered<VectorRows, Scatter>(context, {
    overflows: gatheringTest(size),
    whole(parts) {
      scatter.add(joined(parts), onProgress);
      return scatter;
    },
    streamed: () => streamedCovariance(scatter, size, k),
  });
}
