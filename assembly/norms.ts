// Each lane holds a row, so that its terms are added from left to right, as Spark and the path for one row add them.
import { f64At, gather, pairedIndex } from './lanes';
import { rowStart } from './rows';


@inline function addToNorms(totals: v128, x: v128, p: f64): v128 {
  if (p == 2) return f64x2.add(totals, f64x2.mul(x, x));
  // pmax keeps its first operand when the second is NaN, which Spark's maximum norm ignores too.
  return p == 1 ? f64x2.add(totals, f64x2.abs(x)) : f64x2.pmax(totals, f64x2.abs(x));
}

/** The norms of two rows that lie end to end. The shorter is padded with zeros, which change no total. */
@inline function normsOf(values: usize, first: i32, second: i32, p: f64): v128 {
  const zeros = f64x2.splat(0);
  const shared = min(first, second);
  let totals = zeros;
  for (let i = 0; i < shared; i++) totals = addToNorms(totals, gather(values, i, first + i), p);
  for (let i = shared; i < first; i++)
    totals = addToNorms(totals, v128.load64_lane(f64At(values, i), zeros, 0), p);
  for (let i = shared; i < second; i++)
    totals = addToNorms(totals, v128.load64_lane(f64At(values, first + i), zeros, 1), p);
  return p == 2 ? f64x2.sqrt(totals) : totals;
}


@inline function divideRow(values: usize, count: i32, norm: f64): void {
  if (norm == 0) return;
  const pairsEnd = f64At(values, count & ~1);
  for (let at = values; at < pairsEnd; at += 16) v128.store(at, f64x2.div(v128.load(at), f64x2.splat(norm)));
  if (count & 1) store<f64>(pairsEnd, load<f64>(pairsEnd) / norm);
}

/**
 * Divides each row by its p-norm, in place, where `p` is 1, 2 or infinity. A row whose norm is 0 stays.
 * Rows have `size` values each, unless `offsets` is not 0.
 */
export function normalize(values: usize, rows: i32, size: i32, offsets: usize, p: f64): void {
  for (let row = 0, start = 0; row < rows; row += 2) {
    const middle = rowStart(offsets, size, row + 1);
    const end = rowStart(offsets, size, pairedIndex(row, rows) + 1);
    const norms = normsOf(f64At(values, start), middle - start, end - middle, p);
    divideRow(f64At(values, start), middle - start, f64x2.extract_lane(norms, 0));
    divideRow(f64At(values, middle), end - middle, f64x2.extract_lane(norms, 1));
    start = end;
  }
}
