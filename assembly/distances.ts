// Each lane holds a row, so that its terms are added from left to right, as Spark and the path for one row add them.
import { f64At, gather, pairedIndex, scatter } from './lanes';


@inline function addSquares(totals: v128, values: v128, centre: usize, variances: usize, slot: i32): v128 {
  const gaps = f64x2.sub(values, v128.load64_splat(f64At(centre, slot)));
  const squares = f64x2.mul(gaps, gaps);
  return f64x2.add(
    totals,
    variances ? f64x2.div(squares, v128.load64_splat(f64At(variances, slot))) : squares,
  );
}

/**
 * Writes each row's sum of (value − centre)² to every `stride`-th double of `out`.
 * Unless `variances` is 0, each square is divided by its slot's.
 */
export function squaredDistances(
  matrix: usize,
  rows: i32,
  size: i32,
  centre: usize,
  variances: usize,
  out: usize,
  stride: i32,
): void {
  // Four rows keep two sums in flight. Past the end, the last repeats.
  for (let row0 = 0; row0 < rows; row0 += 4) {
    const row1 = pairedIndex(row0, rows);
    const row2 = pairedIndex(row1, rows);
    const row3 = pairedIndex(row2, rows);
    let upper = f64x2.splat(0);
    let lower = upper;
    for (let slot = 0; slot < size; slot++) {
      const column = f64At(matrix, slot);
      upper = addSquares(upper, gather(column, row0 * size, row1 * size), centre, variances, slot);
      lower = addSquares(lower, gather(column, row2 * size, row3 * size), centre, variances, slot);
    }
    scatter(out, row0 * stride, row1 * stride, upper);
    scatter(out, row2 * stride, row3 * stride, lower);
  }
}
