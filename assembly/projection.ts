// Dot products whose terms are added from left to right, as the path for one row adds them. So a lane holds a whole
// sum, and never a part of one. The `count` directions lie end to end, and `out` gets `count` products for each row.
import { addProduct, f64At, gather, loadIndex, loadPair, pairedIndex, scatter } from './lanes';
import { rowStart } from './rows';

/** Four rows from `row0` by `width` directions, which is a constant: 1, 2 or 4. Past the end, the last row repeats. */
@inline function projectTile(
  matrix: usize,
  row0: i32,
  rows: i32,
  size: i32,
  directions: usize,
  width: i32,
  out: usize,
  count: i32,
): void {
  const row1 = pairedIndex(row0, rows);
  const row2 = pairedIndex(row1, rows);
  const row3 = pairedIndex(row2, rows);
  const a = f64At(matrix, row0 * size);
  const b = f64At(matrix, row1 * size);
  const c = f64At(matrix, row2 * size);
  const d = f64At(matrix, row3 * size);
  const rowBytes = (<usize>size) << 3;
  let upperA = f64x2.splat(0),
    upperB = upperA,
    upperC = upperA,
    upperD = upperA;
  let lowerA = upperA,
    lowerB = upperA,
    lowerC = upperA,
    lowerD = upperA;
  for (let at: usize = 0; at < rowBytes; at += 8) {
    const upper = loadPair(a + at, b + at);
    const lower = loadPair(c + at, d + at);
    const weights = directions + at;
    let weight = v128.load64_splat(weights);
    upperA = addProduct(upperA, upper, weight);
    lowerA = addProduct(lowerA, lower, weight);
    if (width == 1) continue;
    weight = v128.load64_splat(weights + rowBytes);
    upperB = addProduct(upperB, upper, weight);
    lowerB = addProduct(lowerB, lower, weight);
    if (width == 2) continue;
    weight = v128.load64_splat(weights + 2 * rowBytes);
    upperC = addProduct(upperC, upper, weight);
    lowerC = addProduct(lowerC, lower, weight);
    weight = v128.load64_splat(weights + 3 * rowBytes);
    upperD = addProduct(upperD, upper, weight);
    lowerD = addProduct(lowerD, lower, weight);
  }
  scatter(out, row0 * count, row1 * count, upperA);
  scatter(out, row2 * count, row3 * count, lowerA);
  if (width == 1) return;
  scatter(out + 8, row0 * count, row1 * count, upperB);
  scatter(out + 8, row2 * count, row3 * count, lowerB);
  if (width == 2) return;
  scatter(out + 16, row0 * count, row1 * count, upperC);
  scatter(out + 16, row2 * count, row3 * count, lowerC);
  scatter(out + 24, row0 * count, row1 * count, upperD);
  scatter(out + 24, row2 * count, row3 * count, lowerD);
}

export function projectDense(
  matrix: usize,
  rows: i32,
  size: i32,
  directions: usize,
  count: i32,
  out: usize,
): void {
  for (let done = 0; done < count;) {
    const width = count - done >= 4 ? 4 : min(count - done, 2);
    const from = f64At(directions, done * size);
    const to = f64At(out, done);
    for (let row = 0; row < rows; row += 4) {
      if (width == 4) projectTile(matrix, row, rows, size, from, 4, to, count);
      else if (width == 2) projectTile(matrix, row, rows, size, from, 2, to, count);
      else projectTile(matrix, row, rows, size, from, 1, to, count);
    }
    done += width;
  }
}

/** Sparse rows differ in length, so here the lanes hold two directions. */
export function projectSparse(
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  size: i32,
  directions: usize,
  count: i32,
  out: usize,
): void {
  for (let direction = 0; direction < count; direction += 2) {
    const next = pairedIndex(direction, count);
    for (let row = 0, entry = 0; row < rows; row++) {
      let sums = f64x2.splat(0);
      for (const end = rowStart(offsets, size, row + 1); entry < end; entry++) {
        const weights = gather(f64At(directions, loadIndex(indices, entry)), direction * size, next * size);
        sums = addProduct(sums, v128.load64_splat(f64At(values, entry)), weights);
      }
      scatter(f64At(out, row * count), direction, next, sums);
    }
  }
}
