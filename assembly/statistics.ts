// Running statistics for each slot of a vector. Every array of totals has `size` doubles.
import { f64At, gather, loadIndex, pairedDistinctIndex, pairedIndex, scatter } from './lanes';


@inline function addDeviation(total: v128, x: v128, centre: v128, squared: bool): v128 {
  const deviation = f64x2.sub(x, centre);
  return f64x2.add(total, squared ? f64x2.mul(deviation, deviation) : deviation);
}

/**
 * Writes the sum of each slot's deviations from `centre`, or of their squares, to `totals`. It goes down eight
 * slots at a time, whose sums stay in registers.
 */
@inline function sumDeviations(
  values: usize,
  rows: i32,
  size: i32,
  centre: usize,
  totals: usize,
  squared: bool,
): void {
  const rowBytes = (<usize>size) << 3;
  const end = values + <usize>rows * rowBytes;
  let at: usize = 0;
  for (; at + 64 <= rowBytes; at += 64) {
    const centreA = v128.load(centre + at);
    const centreB = v128.load(centre + at, 16);
    const centreC = v128.load(centre + at, 32);
    const centreD = v128.load(centre + at, 48);
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let from = values + at; from < end; from += rowBytes) {
      a = addDeviation(a, v128.load(from), centreA, squared);
      b = addDeviation(b, v128.load(from, 16), centreB, squared);
      c = addDeviation(c, v128.load(from, 32), centreC, squared);
      d = addDeviation(d, v128.load(from, 48), centreD, squared);
    }
    v128.store(totals + at, a);
    v128.store(totals + at, b, 16);
    v128.store(totals + at, c, 32);
    v128.store(totals + at, d, 48);
  }
  for (; at < rowBytes; at += 16) {
    const centres = v128.load(centre + at);
    let sums = f64x2.splat(0);
    for (let from = values + at; from < end; from += rowBytes)
      sums = addDeviation(sums, v128.load(from), centres, squared);
    if (at + 16 <= rowBytes) v128.store(totals + at, sums);
    else v128.store64_lane(totals + at, sums, 0);
  }
}

/**
 * Merges at least one row into each slot's count, mean and sum of squared deviations, by Chan's formula.
 * `scratch` has room for 2 × `size` doubles.
 */
export function momentsDense(
  values: usize,
  rows: i32,
  size: i32,
  counts: usize,
  means: usize,
  squares: usize,
  scratch: usize,
): void {
  const batchMeans = scratch;
  const batchSquares = f64At(scratch, size);
  const added = f64x2.splat(<f64>rows);

  // Measuring from the first row makes a constant slot's mean exact, and so its deviation exactly 0.
  sumDeviations(values, rows, size, values, batchMeans, false);
  for (let a = 0; a < size; a += 2) {
    const b = pairedIndex(a, size);
    scatter(batchMeans, a, b, f64x2.add(gather(values, a, b), f64x2.div(gather(batchMeans, a, b), added)));
  }
  sumDeviations(values, rows, size, batchMeans, batchSquares, true);

  for (let a = 0; a < size; a += 2) {
    const b = pairedIndex(a, size);
    const before = gather(counts, a, b);
    const share = f64x2.div(added, f64x2.add(before, added));
    const delta = f64x2.sub(gather(batchMeans, a, b), gather(means, a, b));
    const between = f64x2.mul(f64x2.mul(f64x2.mul(before, share), delta), delta);
    scatter(counts, a, b, f64x2.add(before, added));
    scatter(means, a, b, f64x2.add(gather(means, a, b), f64x2.mul(delta, share)));
    scatter(squares, a, b, f64x2.add(gather(squares, a, b), f64x2.add(gather(batchSquares, a, b), between)));
  }
}

/** The same for stored entries, by Welford's update. The caller merges in the zeros that are not stored. */
export function momentsSparse(
  values: usize,
  indices: usize,
  count: i32,
  counts: usize,
  means: usize,
  squares: usize,
): void {
  for (let entry = 0; entry < count;) {
    const next = pairedDistinctIndex(indices, entry, count);
    const a = loadIndex(indices, entry);
    const b = loadIndex(indices, next);
    const x = gather(values, entry, next);
    entry = next + 1;
    const seen = f64x2.add(gather(counts, a, b), f64x2.splat(1));
    const delta = f64x2.sub(x, gather(means, a, b));
    const mean = f64x2.add(gather(means, a, b), f64x2.div(delta, seen));
    scatter(counts, a, b, seen);
    scatter(means, a, b, mean);
    scatter(squares, a, b, f64x2.add(gather(squares, a, b), f64x2.mul(delta, f64x2.sub(x, mean))));
  }
}

/** Lowers each slot's minimum and raises its maximum. pmin and pmax ignore NaN, as Spark does. */
export function extremesDense(values: usize, rows: i32, size: i32, minima: usize, maxima: usize): void {
  const rowBytes = (<usize>size) << 3;
  for (let row = 0; row < rows; row++, values += rowBytes) {
    let at: usize = 0;
    for (; at + 16 <= rowBytes; at += 16) {
      const x = v128.load(values + at);
      v128.store(minima + at, f64x2.pmin(v128.load(minima + at), x));
      v128.store(maxima + at, f64x2.pmax(v128.load(maxima + at), x));
    }
    if (at < rowBytes) {
      const x = load<f64>(values + at);
      if (x < load<f64>(minima + at)) store<f64>(minima + at, x);
      if (x > load<f64>(maxima + at)) store<f64>(maxima + at, x);
    }
  }
}

/** The same for stored entries, which it also counts, so that the caller knows which slots hold a zero. */
export function extremesSparse(
  values: usize,
  indices: usize,
  count: i32,
  minima: usize,
  maxima: usize,
  counts: usize,
): void {
  for (let entry = 0; entry < count;) {
    const next = pairedDistinctIndex(indices, entry, count);
    const a = loadIndex(indices, entry);
    const b = loadIndex(indices, next);
    const x = gather(values, entry, next);
    entry = next + 1;
    scatter(minima, a, b, f64x2.pmin(gather(minima, a, b), x));
    scatter(maxima, a, b, f64x2.pmax(gather(maxima, a, b), x));
    scatter(counts, a, b, f64x2.add(gather(counts, a, b), f64x2.splat(1)));
  }
}


@inline function oneIfPositive(x: v128): v128 {
  return v128.and(f64x2.gt(x, f64x2.splat(0)), f64x2.splat(1));
}

/** Counts the rows in which each slot is above 0. */
export function countPositiveDense(values: usize, rows: i32, size: i32, counts: usize): void {
  for (let row = 0; row < rows; row++, values = f64At(values, size)) {
    for (let a = 0; a < size; a += 2) {
      const b = pairedIndex(a, size);
      scatter(counts, a, b, f64x2.add(gather(counts, a, b), oneIfPositive(gather(values, a, b))));
    }
  }
}

export function countPositiveSparse(values: usize, indices: usize, count: i32, counts: usize): void {
  for (let entry = 0; entry < count; entry += 2) {
    const next = pairedIndex(entry, count);
    const ones = oneIfPositive(gather(values, entry, next));
    // The lanes are added one after the other, since they may have the same index.
    const first = f64At(counts, loadIndex(indices, entry));
    store<f64>(first, load<f64>(first) + f64x2.extract_lane(ones, 0));
    const second = f64At(counts, loadIndex(indices, next));
    if (next != entry) store<f64>(second, load<f64>(second) + f64x2.extract_lane(ones, 1));
  }
}
