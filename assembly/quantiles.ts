// Order statistics by selection. Comparisons are IEEE's, so NaN passes none and -0 equals 0.
import { f64At, loadIndex } from './lanes';

const SHORTEST_PARTITIONED = 12;

/** Adds to a total the lanes of a counter from which each true comparison, which is -1, was subtracted. */
@inline function addCount(totals: usize, index: i32, counter: v128): void {
  const count = i64x2.extract_lane(counter, 0) + i64x2.extract_lane(counter, 1);
  store<f64>(f64At(totals, index), load<f64>(f64At(totals, index)) + <f64>count);
}

/** Two values. The second is NaN if the first is the last. */
@inline function pairAt(values: usize, index: i32, count: i32): v128 {
  const pair = v128.load(f64At(values, index));
  return index + 1 < count ? pair : f64x2.replace_lane(pair, 1, NaN);
}

/** Adds to two totals: the values that are not NaN, and those of them that are negative or -0. */
export function countSigns(values: usize, count: i32, totals: usize): void {
  let present = i64x2.splat(0);
  let negative = present;
  for (let i = 0; i < count; i += 2) {
    const pair = pairAt(values, i, count);
    const isNumber = f64x2.eq(pair, pair);
    present = i64x2.sub(present, isNumber);
    negative = i64x2.add(negative, i64x2.shr_u(v128.and(pair, isNumber), 63));
  }
  addCount(totals, 0, present);
  addCount(totals, 1, negative);
}

/**
 * Copies the values strictly between `low` and `high` to `survivors`, which needs room for `count`, and returns
 * how many. Adds to three totals: the values below `low`, at most `low`, and at most `high`. So ties with
 * a bound are counted and never stored.
 */
export function siftBracket(
  values: usize,
  count: i32,
  low: f64,
  high: f64,
  survivors: usize,
  totals: usize,
): i32 {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  let belowLow = i64x2.splat(0);
  let upToLow = belowLow;
  let upToHigh = belowLow;
  let kept = 0;
  for (let i = 0; i < count; i += 2) {
    const pair = pairAt(values, i, count);
    const isUpToLow = f64x2.le(pair, lows);
    belowLow = i64x2.sub(belowLow, f64x2.lt(pair, lows));
    upToLow = i64x2.sub(upToLow, isUpToLow);
    upToHigh = i64x2.sub(upToHigh, f64x2.le(pair, highs));
    const inside = i64x2.bitmask(v128.andnot(f64x2.lt(pair, highs), isUpToLow));
    if (inside & 1) v128.store64_lane(f64At(survivors, kept++), pair, 0);
    if (inside & 2) v128.store64_lane(f64At(survivors, kept++), pair, 1);
  }
  addCount(totals, 0, belowLow);
  addCount(totals, 1, upToLow);
  addCount(totals, 2, upToHigh);
  return kept;
}

/** The median of three values from scattered places, so that no usual order of the data makes it a bad pivot. */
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
 * sorting would put there. A stretch that holds no rank is left as it is.
 */
export function selectRanks(values: usize, start: i32, end: i32, ranks: usize, rankCount: i32): void {
  while (rankCount > 0) {
    if (end - start < SHORTEST_PARTITIONED) return insertionSort(values, start, end);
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
