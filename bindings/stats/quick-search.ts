// A few components that stand well apart take fewer products from a search over the rows than forming the matrix does.
import { allocate, type DenseRows, type VectorRows } from '../base/typed-arrays.js';
import { BlockSearch } from '../linalg/block-search.js';
import { MIN_SHARE } from '../linalg/lanczos.js';
import type { Eigenpair } from '../linalg/tridiagonal.js';
import { BLOCK_WIDTH, blockProduct } from '../wasm/block-product.js';
import { SlotMoments } from './slot-statistics.js';

/** Forming the matrix costs as much as one pass for each so many slots. */
const SLOTS_PER_PASS = 32;
/** Few searches end sooner. */
const MIN_PASSES = 14;
/** From random vectors, residuals hardly fall at first. */
const GRACE_PASSES = 4;
const DIGITS = 12;
const SAMPLE_ROWS = 256;
const SAMPLE_PASSES = 8;

function sampleOf({ rows, size, values }: DenseRows): DenseRows {
  const sample = allocate(Float64Array, SAMPLE_ROWS * size);
  for (let row = 0; row < SAMPLE_ROWS; row++) {
    // Steps of the golden ratio spread evenly, and fall in with no period of the data.
    const start = Math.floor(((row * 0.618033988749895) % 1) * rows) * size;
    sample.set(values.subarray(start, start + size), row * size);
  }
  return { rows: SAMPLE_ROWS, size, values: sample };
}

/** The scatter matrix's trace, which is finite and above 0 if there is anything to search for. */
export function traceOf(moments: SlotMoments): number {
  return moments.finish().variances.reduce((sum, variance) => sum + variance) * (moments.rows - 1);
}

/** Runs a search for up to `passes`, or gives `undefined` once its residuals fall too slowly for it to pay. */
function searchRows(
  matrix: DenseRows,
  moments: SlotMoments,
  search: BlockSearch,
  passes: number,
  onPass?: (fraction: number) => void,
): BlockSearch | undefined {
  const [{ means }, trace] = [moments.finish(), traceOf(moments)];
  if (!(trace > 0 && trace < Infinity)) return undefined;
  const affordable = matrix.size / SLOTS_PER_PASS;
  for (let pass = 1; pass <= passes; pass++) {
    search.add((vectors) =>
      blockProduct(matrix, means, vectors).map((product) => product.map((value) => value / trace)),
    );
    if (!search.endPass()) break;
    const digits = -Math.log10(search.residual);
    if (pass > GRACE_PASSES && !(digits >= (DIGITS * (pass - GRACE_PASSES)) / (affordable - GRACE_PASSES)))
      return undefined;
    onPass?.(1 - 2 ** (-pass / GRACE_PASSES));
  }
  return search;
}

/** The top `k` pairs of the scatter matrix over its trace, or `undefined` if forming it is likely to be quicker. */
export function quickSearch(
  matrix: VectorRows,
  moments: SlotMoments,
  k: number,
  onPass: (fraction: number) => void,
): Eigenpair[] | undefined {
  const { rows, size } = matrix;
  if (matrix.indices || k >= BLOCK_WIDTH || size < MIN_PASSES * SLOTS_PER_PASS || rows < 4 * SAMPLE_ROWS)
    return undefined;
  // A sample shows at little cost whether the search would be slow.
  const [sample, sampleMoments] = [sampleOf(matrix), new SlotMoments(size)];
  sampleMoments.add(sample);
  if (!searchRows(sample, sampleMoments, new BlockSearch(size, k, BLOCK_WIDTH), SAMPLE_PASSES))
    return undefined;
  const pairs = searchRows(matrix, moments, new BlockSearch(size, k, BLOCK_WIDTH), Infinity, onPass)?.pairs;
  // The search is precise only relative to the largest value.
  return pairs && pairs[k - 1].value >= MIN_SHARE * pairs[0].value ? pairs : undefined;
}
