// Spark orders products depth first: a, aa, b, ba, bb for degree 2. Each is an earlier product, its parent,
// times a value that comes no later than any of the parent's own.
import { GrowingArray } from '../base/typed-arrays.js';
import { DenseVector, SparseVector, type Vector } from '../types/vector.js';

const RUN_LENGTH = 4;

/** (a + b) choose b. It is exact as far as 2^31, and beyond that only known to be larger. */
function binomial(a: number, b: number): number {
  let result = 1;
  for (let i = 1; i <= Math.min(a, b) && result <= 2 ** 31; i++) result = (result * (Math.max(a, b) + i)) / i;
  return result;
}

/** How many products of 1 to `degree` factors there are of `count` values. */
export function productCount(count: number, degree: number): number {
  return binomial(count, degree) - 1;
}

/**
 * The products as runs that share a parent, four numbers each: the parent's position (or -1), the first value,
 * the number of values, and the degree that is left for this factor and later ones. A shorter vector uses the
 * same runs, up to the first whose value it lacks. `degree` is at least 2.
 */
export function layOutRuns(count: number, degree: number): Int32Array {
  const runs = new GrowingArray(Int32Array);
  const pending = [{ parent: -1, first: 0, end: count, left: degree }];
  for (let position = 0; pending.length > 0 && count > 0;) {
    const { parent, first, end, left } = pending.pop()!;
    const length = left === 1 ? end : 1;
    runs.append([parent, first, length, left]);
    if (first + length < end) pending.push({ parent, first: first + 1, end, left });
    if (left > 1) pending.push({ parent: position, first: 0, end: first + 1, left: left - 1 });
    position += length;
  }
  runs.append([-1, count, 0, 0]);
  return runs.finish();
}

/** `products` holds a zero for each, and becomes the vector's values. */
export function expandVector(
  { size, indices, values }: Vector,
  degree: number,
  products: number[],
  runs: Int32Array,
): Vector {
  const slots: number[] = [];
  for (let run = 0, next = 0; next < products.length; run += RUN_LENGTH) {
    const parent = runs[run];
    const factor = parent < 0 ? 1 : products[parent];
    for (let entry = runs[run + 1], end = entry + runs[run + 2]; entry < end; entry++, next++) {
      // A factor of 0 gives 0 even with NaN, and adding 0 leaves no -0: both as in Spark.
      if (factor !== 0) products[next] = factor * values[entry] + 0;
      if (indices) slots.push((parent < 0 ? -1 : slots[parent]) + binomial(indices[entry], runs[run + 3]));
    }
  }
  return indices ? new SparseVector(productCount(size, degree), slots, products) : new DenseVector(products);
}
