// Finds each value's bucket without a branch that depends on the data. Values and splits are compared as keys.
// The searches take values in groups of eight, so the arrays of values and of buckets must have room for `count`
// rounded up to that. They leave keys in place of the values, and give 1 if one may be in no bucket.
import { f64At, i32At, loadIndex } from './lanes';

/** Integers that order as Java orders doubles, in which -0 is below 0. */
@inline function orderKeys(x: v128): v128 {
  const negative = i64x2.lt_s(x, i64x2.splat(0));
  return v128.xor(x, v128.and(negative, i64x2.splat(i64.MAX_VALUE)));
}

/** The low halves of four 64-bit lanes. */
@inline function pack(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 0, 2, 4, 6);
}

/** Turns two values into keys, in place, and gives those. */
@inline function takeKeys(at: usize): v128 {
  const keys = orderKeys(v128.load(at));
  v128.store(at, keys);
  return keys;
}

/** The key of a NaN lies beyond that of an infinity, so it is outside too. */
@inline function isOutside(keys: v128, lowest: v128, highest: v128): v128 {
  return v128.or(i64x2.gt_s(lowest, keys), i64x2.gt_s(keys, highest));
}

/** The last split belongs to the last bucket, and there -0 equals 0. */
@inline function highestKey(highest: f64): v128 {
  return orderKeys(f64x2.splat(highest == 0 ? 0 : highest));
}

/** Turns doubles into the keys that the kernels take for splits. There must be room for an even count. */
export function toOrderKeys(values: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) v128.store(f64At(values, i), orderKeys(v128.load(f64At(values, i))));
}

/** Counts the splits that each value has passed, which is fastest for few buckets. `keys` holds each bucket's lower bound. */
export function bucketsByCounting(
  values: usize,
  count: i32,
  keys: usize,
  bucketCount: i32,
  highest: f64,
  out: usize,
): i32 {
  const low = v128.load64_splat(keys);
  const high = highestKey(highest);
  const last = i64x2.splat(bucketCount - 1);
  const keysEnd = f64At(keys, bucketCount);
  let outside = i64x2.splat(0);
  for (const end = f64At(values, count); values < end; values += 64, out += 32) {
    const a = takeKeys(values),
      b = takeKeys(values + 16),
      c = takeKeys(values + 32),
      d = takeKeys(values + 48);
    outside = v128.or(outside, v128.or(isOutside(a, low, high), isOutside(b, low, high)));
    outside = v128.or(outside, v128.or(isOutside(c, low, high), isOutside(d, low, high)));
    let bucketsA = last,
      bucketsB = last,
      bucketsC = last,
      bucketsD = last;
    // A comparison gives -1 for each split that lies above the value.
    for (let at = keys + 8; at < keysEnd; at += 8) {
      const split = v128.load64_splat(at);
      bucketsA = i64x2.add(bucketsA, i64x2.gt_s(split, a));
      bucketsB = i64x2.add(bucketsB, i64x2.gt_s(split, b));
      bucketsC = i64x2.add(bucketsC, i64x2.gt_s(split, c));
      bucketsD = i64x2.add(bucketsD, i64x2.gt_s(split, d));
    }
    v128.store(out, pack(bucketsA, bucketsB));
    v128.store(out, pack(bucketsC, bucketsD), 16);
  }
  return i32(v128.any_true(outside));
}

/** A grid cell from 0 to `lastCell` in the low half of each lane. It is monotonic in x. */
@inline function gridCells(x: v128, origin: v128, density: v128, lastCell: v128): v128 {
  const position = f64x2.mul(f64x2.sub(x, origin), density);
  // Adding 2^52 leaves the rounded number in the low bits, and costs less than a checked conversion.
  return f64x2.add(f64x2.pmin(f64x2.pmax(f64x2.splat(0), position), lastCell), f64x2.splat(4503599627370496));
}

/**
 * Fills `grid` with the lowest bucket that reaches into each cell. `splits` holds each bucket's lower bound,
 * as doubles. Gives the largest number of splits in one cell.
 */
export function buildBucketGrid(
  splits: usize,
  bucketCount: i32,
  origin: f64,
  density: f64,
  grid: usize,
  cellCount: i32,
): i32 {
  const lastCell = f64x2.splat(<f64>(cellCount - 1));
  let bucket = 0;
  let maxInCell = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = bucket;
    store<i32>(i32At(grid, cell), first);
    for (; bucket + 1 < bucketCount; bucket++) {
      const split = v128.load64_splat(f64At(splits, bucket + 1));
      if (i32x4.extract_lane(gridCells(split, f64x2.splat(origin), f64x2.splat(density), lastCell), 0) > cell)
        break;
    }
    maxInCell = max(maxInCell, bucket - first);
  }
  return maxInCell;
}


@inline function reaches(keys: usize, bucket: i32, key: i64): i32 {
  return i32(load<i64>(f64At(keys, bucket)) <= key);
}

/**
 * Starts from the grid, and finishes with a binary search whose first stride is `firstStride`. Evenly
 * spread splits take one step. `keys` must be followed by 2 × `firstStride` keys of the largest value.
 */
export function bucketsByGrid(
  values: usize,
  count: i32,
  keys: usize,
  bucketCount: i32,
  highest: f64,
  out: usize,
  origin: f64,
  density: f64,
  grid: usize,
  cellCount: i32,
  firstStride: i32,
): i32 {
  const low = v128.load64_splat(keys);
  const high = highestKey(highest);
  const origins = f64x2.splat(origin);
  const densities = f64x2.splat(density);
  const lastCell = f64x2.splat(<f64>(cellCount - 1));
  const end = f64At(values, count);
  let outside = i64x2.splat(0);
  for (let at = values, to = out; at < end; at += 32, to += 16) {
    const first = gridCells(v128.load(at), origins, densities, lastCell);
    const second = gridCells(v128.load(at, 16), origins, densities, lastCell);
    v128.store(to, pack(first, second));
    outside = v128.or(outside, isOutside(takeKeys(at), low, high));
    outside = v128.or(outside, isOutside(takeKeys(at + 16), low, high));
  }
  for (; values < end; values += 32, out += 16) {
    let a = loadIndex(grid, load<i32>(out)),
      b = loadIndex(grid, load<i32>(out, 4)),
      c = loadIndex(grid, load<i32>(out, 8)),
      d = loadIndex(grid, load<i32>(out, 12));
    for (let stride = firstStride; stride > 1; stride >>= 1) {
      a += stride & -reaches(keys, a + stride, load<i64>(values));
      b += stride & -reaches(keys, b + stride, load<i64>(values, 8));
      c += stride & -reaches(keys, c + stride, load<i64>(values, 16));
      d += stride & -reaches(keys, d + stride, load<i64>(values, 24));
    }
    store<i32>(out, a + reaches(keys + 8, a, load<i64>(values)));
    store<i32>(out, b + reaches(keys + 8, b, load<i64>(values, 8)), 4);
    store<i32>(out, c + reaches(keys + 8, c, load<i64>(values, 16)), 8);
    store<i32>(out, d + reaches(keys + 8, d, load<i64>(values, 24)), 12);
  }
  return i32(v128.any_true(outside));
}

/** After a search, gives `bucketCount` to each value that is in no bucket. */
export function markOutside(
  values: usize,
  count: i32,
  keys: usize,
  bucketCount: i32,
  highest: f64,
  out: usize,
): void {
  const low = v128.load64_splat(keys);
  const high = highestKey(highest);
  for (const end = f64At(values, count); values < end; values += 32, out += 16) {
    const outside = pack(
      isOutside(v128.load(values), low, high),
      isOutside(v128.load(values, 16), low, high),
    );
    v128.store(out, v128.bitselect(i32x4.splat(bucketCount), v128.load(out), outside));
  }
}

/** Packs 32-bit indices into `width` bytes each, 1 or 2, in place. It works in groups of eight. */
export function narrowIndices(indices: usize, count: i32, width: i32): void {
  for (let i = 0; i < count; i += 8) {
    const shorts = i16x8.narrow_i32x4_u(v128.load(i32At(indices, i)), v128.load(i32At(indices, i), 16));
    if (width == 2) v128.store(indices + ((<usize>i) << 1), shorts);
    else v128.store64_lane(indices + <usize>i, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}
