// Finds each value's bucket without a branch that depends on the data. Both kernels take values in groups
// of four, so the arrays of values and of buckets must have room for `count` rounded up to that.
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

/** Stores four buckets, with `outside` for a NaN or a value beyond the splits. Gives a mask of the others. */
@inline function storeBuckets(
  at: usize,
  buckets: v128,
  a: v128,
  b: v128,
  lowestKey: v128,
  highest: v128,
  outside: v128,
): v128 {
  const firstInside = v128.andnot(f64x2.le(a, highest), i64x2.gt_s(lowestKey, orderKeys(a)));
  const secondInside = v128.andnot(f64x2.le(b, highest), i64x2.gt_s(lowestKey, orderKeys(b)));
  const inside = pack(firstInside, secondInside);
  v128.store(at, v128.bitselect(buckets, outside, inside));
  return inside;
}

/** Turns doubles into the keys that the kernels take for splits. There must be room for an even count. */
export function toOrderKeys(values: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) v128.store(f64At(values, i), orderKeys(v128.load(f64At(values, i))));
}

/**
 * Counts the splits that each value has passed, which is fastest for few buckets. `keys` holds each
 * bucket's lower bound. A value in no bucket gets `bucketCount`, and the result is 1 if there may be one.
 */
export function bucketsByCounting(
  values: usize,
  count: i32,
  keys: usize,
  bucketCount: i32,
  highest: f64,
  out: usize,
): i32 {
  const lowestKey = v128.load64_splat(keys);
  const keysEnd = f64At(keys, bucketCount);
  let allInside = i32x4.splat(-1);
  for (let i = 0; i < count; i += 4) {
    const a = v128.load(f64At(values, i));
    const b = v128.load(f64At(values, i), 16);
    const firstKeys = orderKeys(a);
    const secondKeys = orderKeys(b);
    // A comparison gives -1 for each split that lies above the value.
    let first = i64x2.splat(bucketCount - 1);
    let second = first;
    for (let at = keys + 8; at < keysEnd; at += 8) {
      const split = v128.load64_splat(at);
      first = i64x2.add(first, i64x2.gt_s(split, firstKeys));
      second = i64x2.add(second, i64x2.gt_s(split, secondKeys));
    }
    const inside = storeBuckets(
      i32At(out, i),
      pack(first, second),
      a,
      b,
      lowestKey,
      f64x2.splat(highest),
      i32x4.splat(bucketCount),
    );
    allInside = v128.and(allInside, inside);
  }
  return i32(!i32x4.all_true(allInside));
}

/** A whole number from 0 to `lastCell` in the low half of each lane. It never falls as x rises. */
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
  let mostInCell = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = bucket;
    store<i32>(i32At(grid, cell), first);
    for (; bucket + 1 < bucketCount; bucket++) {
      const split = v128.load64_splat(f64At(splits, bucket + 1));
      if (i32x4.extract_lane(gridCells(split, f64x2.splat(origin), f64x2.splat(density), lastCell), 0) > cell)
        break;
    }
    mostInCell = max(mostInCell, bucket - first);
  }
  return mostInCell;
}


@inline function stepUp(keys: usize, bucket: i32, stride: i32, key: i64): i32 {
  return bucket + (stride & -i32(load<i64>(f64At(keys, bucket + stride)) <= key));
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
  const lowestKey = v128.load64_splat(keys);
  const lastCell = f64x2.splat(<f64>(cellCount - 1));
  let allInside = i32x4.splat(-1);
  for (let i = 0; i < count; i += 4) {
    const a = v128.load(f64At(values, i));
    const b = v128.load(f64At(values, i), 16);
    const firstCells = gridCells(a, f64x2.splat(origin), f64x2.splat(density), lastCell);
    const secondCells = gridCells(b, f64x2.splat(origin), f64x2.splat(density), lastCell);
    let bucket0 = loadIndex(grid, i32x4.extract_lane(firstCells, 0));
    let bucket1 = loadIndex(grid, i32x4.extract_lane(firstCells, 2));
    let bucket2 = loadIndex(grid, i32x4.extract_lane(secondCells, 0));
    let bucket3 = loadIndex(grid, i32x4.extract_lane(secondCells, 2));
    const firstKeys = orderKeys(a);
    const secondKeys = orderKeys(b);
    for (let stride = firstStride; stride > 0; stride >>= 1) {
      bucket0 = stepUp(keys, bucket0, stride, i64x2.extract_lane(firstKeys, 0));
      bucket1 = stepUp(keys, bucket1, stride, i64x2.extract_lane(firstKeys, 1));
      bucket2 = stepUp(keys, bucket2, stride, i64x2.extract_lane(secondKeys, 0));
      bucket3 = stepUp(keys, bucket3, stride, i64x2.extract_lane(secondKeys, 1));
    }
    const buckets = i32x4(bucket0, bucket1, bucket2, bucket3);
    const inside = storeBuckets(
      i32At(out, i),
      buckets,
      a,
      b,
      lowestKey,
      f64x2.splat(highest),
      i32x4.splat(bucketCount),
    );
    allInside = v128.and(allInside, inside);
  }
  return i32(!i32x4.all_true(allInside));
}

/** Packs 32-bit indices into `width` bytes each, 1 or 2, in place. It works in groups of eight. */
export function narrowIndices(indices: usize, count: i32, width: i32): void {
  for (let i = 0; i < count; i += 8) {
    const shorts = i16x8.narrow_i32x4_u(v128.load(i32At(indices, i)), v128.load(i32At(indices, i), 16));
    if (width == 2) v128.store(indices + ((<usize>i) << 1), shorts);
    else v128.store64_lane(indices + <usize>i, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}
