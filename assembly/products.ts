// Products of a row-major matrix and a vector, for the solvers. They add in any order, so no transform uses them.
import { addProduct, f64At, gather, loadIndex, sumLanes } from './lanes';

/** Writes each row's dot product with `vector` to `out`. */
export function dotRows(matrix: usize, rows: i32, size: i32, vector: usize, out: usize): void {
  const pairBytes = (<usize>(size & ~1)) << 3;
  // Four rows share each load of the vector, and keep four sums in flight. Past the end, the last repeats.
  for (let row0 = 0; row0 < rows; row0 += 4) {
    const row1 = min(row0 + 1, rows - 1);
    const row2 = min(row0 + 2, rows - 1);
    const row3 = min(row0 + 3, rows - 1);
    const a = f64At(matrix, row0 * size);
    const b = f64At(matrix, row1 * size);
    const c = f64At(matrix, row2 * size);
    const d = f64At(matrix, row3 * size);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    for (let at: usize = 0; at < pairBytes; at += 16) {
      const x = v128.load(vector + at);
      sumA = addProduct(sumA, v128.load(a + at), x);
      sumB = addProduct(sumB, v128.load(b + at), x);
      sumC = addProduct(sumC, v128.load(c + at), x);
      sumD = addProduct(sumD, v128.load(d + at), x);
    }
    if (size & 1) {
      const x = v128.load64_zero(vector + pairBytes);
      sumA = addProduct(sumA, v128.load64_zero(a + pairBytes), x);
      sumB = addProduct(sumB, v128.load64_zero(b + pairBytes), x);
      sumC = addProduct(sumC, v128.load64_zero(c + pairBytes), x);
      sumD = addProduct(sumD, v128.load64_zero(d + pairBytes), x);
    }
    store<f64>(f64At(out, row0), sumLanes(sumA));
    store<f64>(f64At(out, row1), sumLanes(sumB));
    store<f64>(f64At(out, row2), sumLanes(sumC));
    store<f64>(f64At(out, row3), sumLanes(sumD));
  }
}

/** Adds each row, times its weight and `factor`, to `vector`. */
export function addRows(
  matrix: usize,
  rows: i32,
  size: i32,
  weights: usize,
  factor: f64,
  vector: usize,
): void {
  const pairBytes = (<usize>(size & ~1)) << 3;
  for (let row = 0; row < rows; row++, matrix = f64At(matrix, size)) {
    const weight = load<f64>(f64At(weights, row)) * factor;
    for (let at: usize = 0; at < pairBytes; at += 16) {
      v128.store(
        vector + at,
        addProduct(v128.load(vector + at), v128.load(matrix + at), f64x2.splat(weight)),
      );
    }
    if (size & 1)
      store<f64>(vector + pairBytes, load<f64>(vector + pairBytes) + load<f64>(matrix + pairBytes) * weight);
  }
}

/** `dotRows` for sparse rows, whose `offsets` count from their own first item. */
export function dotSparseRows(
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  vector: usize,
  out: usize,
): void {
  const base = load<i32>(offsets);
  for (let row = 0, entry = 0; row < rows; row++) {
    const end = loadIndex(offsets, row + 1) - base;
    let pairs = f64x2.splat(0);
    for (; entry + 2 <= end; entry += 2) {
      const x = gather(vector, loadIndex(indices, entry), loadIndex(indices, entry + 1));
      pairs = addProduct(pairs, v128.load(f64At(values, entry)), x);
    }
    let sum = sumLanes(pairs);
    if (entry < end)
      sum += load<f64>(f64At(values, entry)) * load<f64>(f64At(vector, loadIndex(indices, entry++)));
    store<f64>(f64At(out, row), sum);
  }
}

/** Adds each sparse row, times its weight, to `vector`. */
export function addSparseRows(
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  weights: usize,
  vector: usize,
): void {
  const base = load<i32>(offsets);
  for (let row = 0, entry = 0; row < rows; row++) {
    const weight = load<f64>(f64At(weights, row));
    for (const end = loadIndex(offsets, row + 1) - base; entry < end; entry++) {
      const slot = f64At(vector, loadIndex(indices, entry));
      store<f64>(slot, load<f64>(slot) + load<f64>(f64At(values, entry)) * weight);
    }
  }
}

/** A plane rotation of two rows of even length: a becomes cos·a − sin·b, and b becomes sin·a + cos·b. */
export function rotateRows(a: usize, b: usize, length: i32, cos: f64, sin: f64): void {
  for (let at: usize = 0; at < (<usize>length) << 3; at += 16) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    v128.store(a + at, addProduct(f64x2.mul(x, f64x2.splat(cos)), y, f64x2.splat(-sin)));
    v128.store(b + at, addProduct(f64x2.mul(x, f64x2.splat(sin)), y, f64x2.splat(cos)));
  }
}
