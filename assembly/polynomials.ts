// Polynomial expansion, by the runs that `bindings/linalg/monomials.ts` lays out and explains.
import { f64At, i32At, loadIndex } from './lanes';
import { rowStart } from './rows';

const RUN_BYTES = 16;


@inline function multiplyRun(factor: f64, values: usize, count: i32, out: usize): void {
  // A factor of 0 gives 0 even with NaN, and adding 0 leaves no -0: both as in Spark.
  const kept = i32x4.splat(factor == 0 ? 0 : -1);
  for (let i = 0; i < count; i += 2) {
    const product = f64x2.mul(f64x2.splat(factor), v128.load(f64At(values, i)));
    v128.store(f64At(out, i), v128.and(kept, f64x2.add(product, f64x2.splat(0))));
  }
}


@inline function shiftRun(shift: i32, indices: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i += 4)
    v128.store(i32At(out, i), i32x4.add(v128.load(i32At(indices, i)), i32x4.splat(shift)));
}

/** (a + b) choose b, which must fit in 31 bits. */
@inline function binomial(a: i32, b: i32): i32 {
  let result: u64 = 1;
  for (let i = 1; i <= min(a, b); i++) result = (result * (<u64>max(a, b) + i)) / i;
  return <i32>result;
}

/**
 * Expands the rows from `firstRow` up to `endRow` into `products`, end to end. For sparse rows,
 * each product's slot goes to `slots`. Both need room for three items more.
 */
export function expandRows(
  values: usize,
  indices: usize,
  offsets: usize,
  firstRow: i32,
  endRow: i32,
  size: i32,
  runs: usize,
  products: usize,
  slots: usize,
): void {
  for (let row = firstRow, next = 0; row < endRow; row++) {
    const start = rowStart(offsets, size, row);
    const stored = rowStart(offsets, size, row + 1) - start;
    const base = next;
    for (let run = runs; load<i32>(run, 4) < stored; run += RUN_BYTES) {
      const parent = load<i32>(run);
      const entry = start + load<i32>(run, 4);
      const count = load<i32>(run, 8);
      const factor = parent < 0 ? 1 : load<f64>(f64At(products, base + parent));
      multiplyRun(factor, f64At(values, entry), count, f64At(products, next));
      if (offsets) {
        const origin = parent < 0 ? -1 : loadIndex(slots, base + parent);
        const degreeLeft = load<i32>(run, 12);
        if (degreeLeft == 1) shiftRun(origin + 1, i32At(indices, entry), count, i32At(slots, next));
        else store<i32>(i32At(slots, next), origin + binomial(loadIndex(indices, entry), degreeLeft));
      }
      next += count;
    }
  }
}
