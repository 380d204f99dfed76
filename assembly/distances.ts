// Each lane holds a row, so that its terms are added from left to right, as Spark and the path for one row add them.
import { f64At, loadPair, pairedIndex, scatter } from './lanes';


@inline function squaredGaps(values: v128, centre: v128): v128 {
  const gaps = f64x2.sub(values, centre);
  return f64x2.mul(gaps, gaps);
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
    const a = f64At(matrix, row0 * size);
    const b = f64At(matrix, row1 * size);
    const c = f64At(matrix, row2 * size);
    const d = f64At(matrix, row3 * size);
    const rowBytes = (<usize>size) << 3;
    let upperSums = f64x2.splat(0);
    let lowerSums = upperSums;
    for (let at: usize = 0; at < rowBytes; at += 8) {
      const point = v128.load64_splat(centre + at);
      let upper = squaredGaps(loadPair(a + at, b + at), point);
      let lower = squaredGaps(loadPair(c + at, d + at), point);
      if (variances) {
        upper = f64x2.div(upper, v128.load64_splat(variances + at));
        lower = f64x2.div(lower, v128.load64_splat(variances + at));
      }
      upperSums = f64x2.add(upperSums, upper);
      lowerSums = f64x2.add(lowerSums, lower);
    }
    scatter(out, row0 * stride, row1 * stride, upperSums);
    scatter(out, row2 * stride, row3 * stride, lowerSums);
  }
}
