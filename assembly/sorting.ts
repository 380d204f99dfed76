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


@inline function mergeLanes(x: v128): v128 {
  return orderHalves(x, v128.shuffle<i32>(x, x, 2, 3, 0, 1));
}

/** Stores eight values in order, which rise and then fall, or are a rotation of such. */
@inline function storeEight(at: usize, a: v128, b: v128): void {
  v128.store(at, mergeLanes(i32x4.min_s(a, b)));
  v128.store(at, mergeLanes(i32x4.max_s(a, b)), 16);
}


@inline function storeSixteen(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeEight(at, i32x4.min_s(a, c), i32x4.min_s(b, d));
  storeEight(at + 32, i32x4.max_s(a, c), i32x4.max_s(b, d));
}


@inline function interleaveLow(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
}


@inline function interleaveHigh(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
}

/** Merges two runs of four, whose values alternate between `odd` and `even`. */
@inline function storeInterleaved(at: usize, odd: v128, even: v128): void {
  storeEight(at, interleaveLow(odd, even), reversed(interleaveHigh(odd, even)));
}

/** Orders each lane of four vectors, turns those lanes into vectors, and merges them. */
@inline function sortSixteen(at: usize): void {
  const lowA = i32x4.min_s(v128.load(at), v128.load(at, 16));
  const highA = i32x4.max_s(v128.load(at), v128.load(at, 16));
  const lowB = i32x4.min_s(v128.load(at, 32), v128.load(at, 48));
  const highB = i32x4.max_s(v128.load(at, 32), v128.load(at, 48));
  const first = i32x4.min_s(lowA, lowB);
  const second = i32x4.min_s(i32x4.max_s(lowA, lowB), i32x4.min_s(highA, highB));
  const third = i32x4.max_s(i32x4.max_s(lowA, lowB), i32x4.min_s(highA, highB));
  const fourth = i32x4.max_s(highA, highB);
  storeInterleaved(at, interleaveLow(first, third), interleaveLow(second, fourth));
  storeInterleaved(at + 32, interleaveHigh(first, third), interleaveHigh(second, fourth));
  storeSixteen(
    at,
    v128.load(at),
    v128.load(at, 16),
    reversed(v128.load(at, 48)),
    reversed(v128.load(at, 32)),
  );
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
 * Sorts in place, and fills the 16 integers after the last with the largest value. Every comparison
 * moves the larger value up, so those with a place beyond the end can be left out, whatever the count.
 */
export function sortIntegers(values: usize, count: i32): void {
  for (let i = 0; i < 16; i += 4)
    v128.store(values + ((<usize>(count + i)) << 2), i32x4.splat(i32.MAX_VALUE));
  const end = values + ((<usize>((count + 15) & ~15)) << 2);
  for (let at = values; at < end; at += 64) sortSixteen(at);
  for (let half: usize = 64; values + half < end; half <<= 1) {
    compareMirrored(values, end, half);
    for (let distance = half >> 1; distance >= 64; distance >>= 1) compareAtDistance(values, end, distance);
    for (let at = values; at < end; at += 64)
      storeSixteen(at, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  }
}
