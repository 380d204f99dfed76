import { forEachRange, rowsPerWindow } from '../base/ranges.js';
import type { DenseRows } from '../base/typed-arrays.js';
import { withKernels } from './workspace.js';

/** The most vectors that one pass multiplies. */
export const BLOCK_WIDTH = 4;
/** The kernels take four slots at a time. */
const PADDING = 3;

/** Where a slot of one of the vectors lies among them all. */
const placeOf = (vector: number, slot: number): number =>
  (slot >> 1) * 2 * BLOCK_WIDTH + 2 * vector + (slot & 1);

/** The products of a few vectors with the scatter matrix of these rows about `means`, from one pass over them. */
export function blockProduct(
  { rows, size, values }: DenseRows,
  means: Float64Array,
  vectors: readonly Float64Array[],
): Float64Array[] {
  const step = 2 * Math.ceil(rowsPerWindow(size) / 2);
  return withKernels((kernels, space) => {
    const [inputs, products] = [0, 1].map(() => space.zeros(Float64Array, BLOCK_WIDTH * (size + PADDING)));
    const centre = space.zeros(Float64Array, size + PADDING);
    const window = space.zeros(Float64Array, step * size + PADDING);
    const weights = space.reserve(Float64Array, BLOCK_WIDTH * step).address;
    centre.array.set(means);
    const packed = inputs.array;
    vectors.forEach((vector, i) => vector.forEach((value, slot) => (packed[placeOf(i, slot)] = value)));
    forEachRange(rows, step, (start, end) => {
      const count = end - start;
      window.array.set(values.subarray(start * size, end * size));
      // A row at the centre adds nothing.
      if (count % 2) window.array.set(means, count * size);
      const even = count + (count % 2);
      kernels.blockWeights(window.address, even, size, centre.address, inputs.address, weights);
      kernels.addBlockProduct(window.address, even, size, centre.address, weights, products.address);
    });
    const found = products.array;
    return vectors.map((vector, i) => vector.map((_, slot) => found[placeOf(i, slot)]));
  });
}
