// Writes columns side by side into row-major vectors of `size` slots. `out` points at the first row's slot.
// Adding 0 turns -0 into 0, as Spark's assembler does by leaving zeros out.
import { f64At, gather, pairedIndex, scatter } from './lanes';

/** Places a column of single numbers. Gives 1 if any is NaN. */
export function placeNumbers(values: usize, rows: i32, out: usize, size: i32): i32 {
  let anyNaN = i64x2.splat(0);
  for (let row = 0; row < rows; row += 2) {
    const next = pairedIndex(row, rows);
    const x = f64x2.add(gather(values, row, next), f64x2.splat(0));
    anyNaN = v128.or(anyNaN, f64x2.ne(x, x));
    scatter(out, row * size, next * size, x);
  }
  return i32(v128.any_true(anyNaN));
}

/** Places a column of vectors that have `width` slots each. */
export function placeVectors(values: usize, rows: i32, width: i32, out: usize, size: i32): void {
  const pairBytes = (<usize>(width & ~1)) << 3;
  for (let row = 0; row < rows; row++, values = f64At(values, width), out = f64At(out, size)) {
    for (let at: usize = 0; at < pairBytes; at += 16)
      v128.store(out + at, f64x2.add(v128.load(values + at), f64x2.splat(0)));
    if (width & 1)
      v128.store64_lane(out + pairBytes, f64x2.add(v128.load64_zero(values + pairBytes), f64x2.splat(0)), 0);
  }
}
