import { f64At, loadIndex, sumLanes } from './lanes';


@inline function addToNorm(total: v128, x: v128, p: f64): v128 {
  if (p == 2) return f64x2.add(total, f64x2.mul(x, x));
  // pmax keeps its first operand when the second is NaN, which Spark's maximum norm ignores too.
  return p == 1 ? f64x2.add(total, f64x2.abs(x)) : f64x2.pmax(total, f64x2.abs(x));
}


@inline function normalizeRow(values: usize, count: i32, p: f64): void {
  const pairsEnd = f64At(values, count & ~1);
  let total = f64x2.splat(0);
  for (let at = values; at < pairsEnd; at += 16) total = addToNorm(total, v128.load(at), p);
  if (count & 1) total = addToNorm(total, v128.load64_zero(pairsEnd), p);

  let norm = max(f64x2.extract_lane(total, 0), f64x2.extract_lane(total, 1));
  if (p <= 2) norm = p == 2 ? sqrt(sumLanes(total)) : sumLanes(total);
  if (norm == 0) return;
  for (let at = values; at < pairsEnd; at += 16) v128.store(at, f64x2.div(v128.load(at), f64x2.splat(norm)));
  if (count & 1) store<f64>(pairsEnd, load<f64>(pairsEnd) / norm);
}

/**
 * Divides each row by its p-norm, in place, where `p` is 1, 2 or infinity. A row whose norm is 0 stays.
 * Rows have `size` values each, unless `offsets` is not 0.
 */
export function normalize(values: usize, rows: i32, size: i32, offsets: usize, p: f64): void {
  for (let row = 0; row < rows; row++) {
    const count = offsets ? loadIndex(offsets, row + 1) - loadIndex(offsets, row) : size;
    normalizeRow(values, count, p);
    values = f64At(values, count);
  }
}
