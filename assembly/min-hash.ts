import { f64At, i32At, loadIndex } from './lanes';
import { rowStart } from './rows';

const PRIME: u32 = 2038074743;

/** Brings lanes that are below twice the prime to below the prime. */
@inline function reduce(x: v128): v128 {
  return i32x4.min_u(x, i32x4.sub(x, i32x4.splat(PRIME)));
}

/** The least (a × member + b) mod PRIME. The members fill whole groups of four. */
@inline function minHash(members: usize, count: i32, a: u32, b: u32): u32 {
  // Shoup's method: with a / PRIME as a 32-bit fraction, one multiplication gives the quotient or one less.
  const fraction = i32x4.splat(<u32>(((<u64>a) << 32) / PRIME));
  let least = i32x4.splat(PRIME);
  for (let i = 0; i < count; i += 4) {
    const x = v128.load(i32At(members, i));
    const quotient = v128.shuffle<u32>(
      i64x2.extmul_low_i32x4_u(x, fraction),
      i64x2.extmul_high_i32x4_u(x, fraction),
      1,
      3,
      5,
      7,
    );
    const rest = i32x4.sub(i32x4.mul(x, i32x4.splat(a)), i32x4.mul(quotient, i32x4.splat(PRIME)));
    least = i32x4.min_u(least, reduce(i32x4.add(reduce(rest), i32x4.splat(b))));
  }
  least = i32x4.min_u(least, v128.shuffle<u32>(least, least, 2, 3, 0, 1));
  return min<u32>(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1));
}

/**
 * Writes the MinHash of each row from `firstRow` up to `endRow` for each pair of `coefficients`, and gives the
 * first row that is all zeros, or -1. `members` has room for the longest row and four more.
 */
export function minHashRows(
  values: usize,
  indices: usize,
  offsets: usize,
  firstRow: i32,
  endRow: i32,
  size: i32,
  coefficients: usize,
  tables: i32,
  members: usize,
  out: usize,
): i32 {
  for (let row = firstRow; row < endRow; row++) {
    const start = rowStart(offsets, size, row);
    const stored = rowStart(offsets, size, row + 1) - start;
    let count = 0;
    for (let i = 0; i < stored; i++) {
      store<i32>(i32At(members, count), 1 + (offsets ? loadIndex(indices, start + i) : i));
      count += i32(load<f64>(f64At(values, start + i)) != 0);
    }
    if (count == 0) return row;
    v128.store(i32At(members, count), v128.load32_splat(members));
    for (let table = 0; table < tables; table++, out += 8) {
      const pair = i32At(coefficients, 2 * table);
      store<f64>(out, <f64>minHash(members, count, load<u32>(pair), load<u32>(pair, 4)));
    }
  }
  return -1;
}
