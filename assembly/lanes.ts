// Addressing that every kernel shares. Kernels take pointers and lengths, keep no state and allocate nothing.

@inline export function f64At(base: usize, index: i32): usize {
  return base + ((<usize>index) << 3);
}


@inline export function i32At(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2);
}


@inline export function loadIndex(base: usize, index: i32): i32 {
  return load<i32>(i32At(base, index));
}

/** The doubles at any two addresses. */
@inline export function loadPair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** Two doubles from any two indices. */
@inline export function gather(base: usize, first: i32, second: i32): v128 {
  return loadPair(f64At(base, first), f64At(base, second));
}


@inline export function scatter(base: usize, first: i32, second: i32, pair: v128): void {
  v128.store64_lane(f64At(base, first), pair, 0);
  v128.store64_lane(f64At(base, second), pair, 1);
}

/**
 * The item that shares a vector with `item`: the next one, or at the end itself. Both lanes then compute
 * and store the same thing, so a loop needs no scalar tail.
 */
@inline export function pairedIndex(item: i32, count: i32): i32 {
  return item + i32(item + 1 < count);
}

/** `pairedIndex`, for a loop that updates a total for each index: two lanes must not update the same one. */
@inline export function pairedDistinctIndex(indices: usize, entry: i32, count: i32): i32 {
  const next = pairedIndex(entry, count);
  return entry + i32(loadIndex(indices, next) != loadIndex(indices, entry));
}


@inline export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}


@inline export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}
