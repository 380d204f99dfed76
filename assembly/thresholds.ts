import { f64At } from './lanes';


@inline function isAbove(at: usize, threshold: v128, nanIsAbove: v128): v128 {
  const x = v128.load(at);
  return v128.or(f64x2.gt(x, threshold), v128.and(nanIsAbove, f64x2.ne(x, x)));
}

/** Writes a byte for each value: 1 if it is above the threshold. It works on whole groups of eight. */
export function markAbove(values: usize, count: i32, threshold: f64, nanIsAbove: i32, out: usize): void {
  const limit = f64x2.splat(threshold);
  const nans = i32x4.splat(nanIsAbove ? -1 : 0);
  for (let i = 0; i < count; i += 8) {
    const at = f64At(values, i);
    // Narrowing halves each mask, three times over, until it is a byte.
    const low = i16x8.narrow_i32x4_s(isAbove(at, limit, nans), isAbove(at + 16, limit, nans));
    const high = i16x8.narrow_i32x4_s(isAbove(at + 32, limit, nans), isAbove(at + 48, limit, nans));
    const masks = i16x8.narrow_i32x4_s(low, high);
    v128.store64_lane(out + i, i8x16.neg(i8x16.narrow_i16x8_s(masks, masks)), 0);
  }
}
