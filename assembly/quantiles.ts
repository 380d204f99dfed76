// Order statistics by selection. Comparisons are IEEE's, so NaN passes none and -0 equals 0.
import { f64At, loadIndex } from './lanes';

const MIN_PARTITION_LENGTH = 12;

const BELOW = 0;
const UP_TO = 1;
const IS_NUMBER = 2;
const HAS_SIGN = 3;


@inline function addCount(totals: usize, index: i32, count: i32): void {
  store<f64>(f64At(totals, index), load<f64>(f64At(totals, index)) + <f64>count);
}

/** A lane is negative if its value passes the test. Narrowing keeps that sign. */
@inline function testPair(pair: v128, test: i32, bound: v128): v128 {
  if (test == BELOW) return f64x2.lt(pair, bound);
  if (test == UP_TO) return f64x2.le(pair, bound);
  return test == IS_NUMBER ? f64x2.eq(pair, pair) : pair;
}


@inline function testEight(at: usize, test: i32, bound: v128): v128 {
  return i16x8.narrow_i32x4_s(
    i16x8.narrow_i32x4_s(testPair(v128.load(at), test, bound), testPair(v128.load(at, 16), test, bound)),
    i16x8.narrow_i32x4_s(testPair(v128.load(at, 32), test, bound), testPair(v128.load(at, 48), test, bound)),
  );
}


@inline function testSixteen(at: usize, test: i32, bound: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(testEight(at, test, bound), testEight(at + 64, test, bound)));
}

/** A bit for each of 32 values that passes a test and is among the first `count`. It reads all 32. */
@inline function testBlock(at: usize, count: i32, test: i32, bound: f64): u32 {
  const bounds = f64x2.splat(bound);
  const bits = testSixteen(at, test, bounds) | (testSixteen(at + 128, test, bounds) << 16);
  return count < 32 ? bits & ((1 << count) - 1) : bits;
}

/** Adds to two totals: the values that are not NaN, and those of them that are negative or -0. */
export function countSigns(values: usize, count: i32, totals: usize): void {
  let present = 0;
  let negative = 0;
  for (; count > 0; count -= 32, values += 256) {
    const numbers = testBlock(values, count, IS_NUMBER, 0);
    present += popcnt(numbers);
    negative += popcnt(numbers & testBlock(values, count, HAS_SIGN, 0));
  }
  addCount(totals, 0, present);
  addCount(totals, 1, negative);
}

/**
 * Copies the values strictly between `low` and `high` to `out`, which needs room for `count`, and returns
 * how many. Adds to three totals: the values below `low`, at most `low`, and at most `high`. So ties with
 * a bound are counted and never stored. `matches` needs 8 bytes for each block of 32 values.
 */
export function filterBracket(
  values: usize,
  count: i32,
  low: f64,
  high: f64,
  out: usize,
  totals: usize,
  matches: usize,
): i32 {
  let belowLow = 0;
  let atLow = 0;
  let upToHigh = 0;
  let kept = 0;
  // The blocks with values in range are listed first, so that neither loop has a branch to mispredict.
  let matchesEnd = matches;
  for (; count > 0; count -= 32, values += 256) {
    const below = testBlock(values, count, BELOW, low);
    const upTo = testBlock(values, count, UP_TO, high);
    belowLow += popcnt(below);
    upToHigh += popcnt(upTo);
    store<u32>(matchesEnd, upTo & ~below);
    store<usize>(matchesEnd, values, 4);
    matchesEnd += usize((upTo & ~below) != 0) << 3;
  }
  while (matches < matchesEnd) {
    const inside = load<u32>(matches);
    const value = load<f64>(f64At(load<usize>(matches, 4), ctz(inside)));
    store<f64>(f64At(out, kept), value);
    kept += i32(value > low) & i32(value < high);
    atLow += i32(value == low);
    const rest = inside & (inside - 1);
    store<u32>(matches, rest);
    matches += usize(rest == 0) << 3;
  }
  addCount(totals, 0, belowLow);
  addCount(totals, 1, belowLow + atLow);
  addCount(totals, 2, upToHigh);
  return kept;
}

/** The median of three values at pseudo-random indices, so that no common order of the data makes it a bad pivot. */
function pivotOf(values: usize, start: i32, end: i32): f64 {
  const length = <u64>(end - start);
  const mixed = (<u64>start * 0x9e3779b9 + <u64>end) * 0x9e3779b97f4a7c15;
  const a = load<f64>(f64At(values, start + <i32>((mixed >> 32) % length)));
  const b = load<f64>(f64At(values, start + <i32>((mixed >> 21) % length)));
  const c = load<f64>(f64At(values, start + <i32>((mixed >> 10) % length)));
  return max(min(a, b), min(max(a, b), c));
}

/** Moves the values below the pivot, or up to it, to the front and returns where they end. It has no branch to mispredict. */
@inline function partition(values: usize, start: i32, end: i32, pivot: f64, withEqual: bool): i32 {
  let boundary = start;
  for (let i = start; i < end; i++) {
    const value = load<f64>(f64At(values, i));
    store<f64>(f64At(values, i), load<f64>(f64At(values, boundary)));
    store<f64>(f64At(values, boundary), value);
    boundary += i32(withEqual ? value <= pivot : value < pivot);
  }
  return boundary;
}

function insertionSort(values: usize, start: i32, end: i32): void {
  for (let i = start + 1; i < end; i++) {
    const value = load<f64>(f64At(values, i));
    let at = i;
    for (; at > start && load<f64>(f64At(values, at - 1)) > value; at--) {
      store<f64>(f64At(values, at), load<f64>(f64At(values, at - 1)));
    }
    store<f64>(f64At(values, at), value);
  }
}

/**
 * Reorders the values from `start` to `end`, none of them NaN, until each of the ascending `ranks` holds what
 * sorting would put there. A range that holds no rank is left as it is.
 */
export function selectRanks(values: usize, start: i32, end: i32, ranks: usize, rankCount: i32): void {
  while (rankCount > 0) {
    if (end - start < MIN_PARTITION_LENGTH) return insertionSort(values, start, end);
    const pivot = pivotOf(values, start, end);
    let boundary = partition(values, start, end, pivot, false);
    // Nothing is below the pivot, so it is the least value, and its ties are in place once they are in front.
    const isLeast = boundary == start;
    if (isLeast) boundary = partition(values, start, end, pivot, true);
    let inFront = 0;
    while (inFront < rankCount && loadIndex(ranks, inFront) < boundary) inFront++;
    if (!isLeast) selectRanks(values, start, boundary, ranks, inFront);
    start = boundary;
    ranks += (<usize>inFront) << 2;
    rankCount -= inFront;
  }
}
