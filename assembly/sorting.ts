// A bitonic sorting network on 32-bit integers. It has no branch that depends on the data, so on the
// hundred or so terms of a document it is several times faster than a comparison sort.

@inline function reversed(x: v128): v128 {
  return v128.shuffle<i32>(x, x, 3, 2, 1, 0);
}

/** Orders each pair of neighbouring lanes. */
@inline function orderNeighbours(x: v128): v128 {
  const other = v128.shuffle<i32>(x, x, 1, 0, 3, 2);
  return v128.shuffle<i32>(i32x4.min_s(x, other), i32x4.max_s(x, other), 0, 5, 2, 7);
}

/** Puts the smaller of each lane and its counterpart in `other` into the low half, then orders both halves. */
@inline function orderHalves(x: v128, other: v128): v128 {
  return orderNeighbours(v128.shuffle<i32>(i32x4.min_s(x, other), i32x4.max_s(x, other), 0, 1, 6, 7));
}


@inline function sortLanes(x: v128): v128 {
  const pairs = orderNeighbours(x);
  return orderHalves(pairs, reversed(pairs));
}


@inline function mergeLanes(x: v128): v128 {
  return orderHalves(x, v128.shuffle<i32>(x, x, 2, 3, 0, 1));
}

/** Compares each vector in the upper half of a block with its mirror image in the lower half. */
@inline function compareMirrored(values: usize, end: usize, half: usize): void {
  for (let middle = values + half; middle < end; middle += half << 1) {
    const stop = min(end, middle + half);
    for (let high = middle, low = middle - 16; high < stop; high += 16, low -= 16) {
      const a = v128.load(low);
      const b = reversed(v128.load(high));
      v128.store(low, i32x4.min_s(a, b));
      v128.store(high, reversed(i32x4.max_s(a, b)));
    }
  }
}


@inline function compareAtDistance(values: usize, end: usize, distance: usize): void {
  for (let middle = values + distance; middle < end; middle += distance << 1) {
    const stop = min(end, middle + distance);
    for (let high = middle; high < stop; high += 16) {
      const a = v128.load(high - distance);
      const b = v128.load(high);
      v128.store(high - distance, i32x4.min_s(a, b));
      v128.store(high, i32x4.max_s(a, b));
    }
  }
}

/**
 * Sorts in place, and fills the four integers after the last with the largest value. Every comparison
 * moves the larger value up, so those with a place beyond the end can be left out, whatever the count.
 */
export function sortIntegers(values: usize, count: i32): void {
  v128.store(values + ((<usize>count) << 2), i32x4.splat(i32.MAX_VALUE));
  const end = values + ((<usize>((count + 3) & ~3)) << 2);
  for (let at = values; at < end; at += 16) v128.store(at, sortLanes(v128.load(at)));
  for (let half: usize = 16; values + half < end; half <<= 1) {
    compareMirrored(values, end, half);
    for (let distance = half >> 1; distance >= 16; distance >>= 1) compareAtDistance(values, end, distance);
    for (let at = values; at < end; at += 16) v128.store(at, mergeLanes(v128.load(at)));
  }
}
