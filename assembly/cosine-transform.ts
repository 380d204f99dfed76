// The DCT through radix-2 Fourier transforms, of two rows at once: one in each lane.
// A point is its real pair and then its imaginary pair. Tables hold scalar complex numbers, real part first.
import { f64At, gather, loadIndex, pairedIndex, scatter } from './lanes';


@inline function pointAt(points: usize, index: i32): usize {
  return points + ((<usize>index) << 5);
}


@inline function complexAt(table: usize, index: i32): usize {
  return table + ((<usize>index) << 4);
}


@inline function storeProduct(point: usize, real: v128, imaginary: v128, factor: usize): void {
  const c = v128.load64_splat(factor);
  const s = v128.load64_splat(factor, 8);
  v128.store(point, f64x2.sub(f64x2.mul(real, c), f64x2.mul(imaginary, s)));
  v128.store(point, f64x2.add(f64x2.mul(real, s), f64x2.mul(imaginary, c)), 16);
}

/** Transforms in place, leaving bit-reversed order. `twiddles[half + j]` is e^(-iπj / half). */
export function fourierTransform(points: usize, length: i32, twiddles: usize): void {
  for (let half = length >> 1; half > 0; half >>= 1) {
    for (let start = 0; start < length; start += 2 * half) {
      for (let j = 0; j < half; j++) {
        const a = pointAt(points, start + j);
        const b = pointAt(a, half);
        const real = f64x2.sub(v128.load(a), v128.load(b));
        const imaginary = f64x2.sub(v128.load(a, 16), v128.load(b, 16));
        v128.store(a, f64x2.add(v128.load(a), v128.load(b)));
        v128.store(a, f64x2.add(v128.load(a, 16), v128.load(b, 16)), 16);
        storeProduct(b, real, imaginary, complexAt(twiddles, half + j));
      }
    }
  }
}

/** Undoes `fourierTransform`, but for a factor of `length`. */
function inverseFourierTransform(points: usize, length: i32, twiddles: usize): void {
  for (let half = 1; half < length; half <<= 1) {
    for (let start = 0; start < length; start += 2 * half) {
      for (let j = 0; j < half; j++) {
        const a = pointAt(points, start + j);
        const b = pointAt(a, half);
        const c = v128.load64_splat(complexAt(twiddles, half + j));
        const s = v128.load64_splat(complexAt(twiddles, half + j), 8);
        const real = f64x2.add(f64x2.mul(v128.load(b), c), f64x2.mul(v128.load(b, 16), s));
        const imaginary = f64x2.sub(f64x2.mul(v128.load(b, 16), c), f64x2.mul(v128.load(b), s));
        v128.store(b, f64x2.sub(v128.load(a), real));
        v128.store(b, f64x2.sub(v128.load(a, 16), imaginary), 16);
        v128.store(a, f64x2.add(v128.load(a), real));
        v128.store(a, f64x2.add(v128.load(a, 16), imaginary), 16);
      }
    }
  }
}

/**
 * Transforms rows in place. Each value, times its weight, goes to its position among `length` points. These are
 * Fourier transformed or, if `filter` is not 0, convolved with the kernel whose spectrum it is. Each result is
 * the real part of a point times a weight. `positions` and `weights` list the inputs and then the results.
 */
export function cosineRows(
  values: usize,
  rows: i32,
  size: i32,
  positions: usize,
  weights: usize,
  points: usize,
  length: i32,
  twiddles: usize,
  filter: usize,
): void {
  for (let row = 0; row < rows; row += 2) {
    const first = f64At(values, row * size);
    const gap = (pairedIndex(row, rows) - row) * size;
    if (length > size) memory.fill(points, 0, (<usize>length) << 5);
    for (let i = 0; i < size; i++) {
      const point = pointAt(points, loadIndex(positions, i));
      storeProduct(point, gather(first, i, i + gap), f64x2.splat(0), complexAt(weights, i));
    }
    fourierTransform(points, length, twiddles);
    if (filter) {
      for (let i = 0; i < length; i++) {
        const point = pointAt(points, i);
        storeProduct(point, v128.load(point), v128.load(point, 16), complexAt(filter, i));
      }
      inverseFourierTransform(points, length, twiddles);
    }
    for (let i = 0; i < size; i++) {
      const point = pointAt(points, loadIndex(positions, size + i));
      storeProduct(point, v128.load(point), v128.load(point, 16), complexAt(weights, size + i));
      scatter(first, i, i + gap, v128.load(point));
    }
  }
}
