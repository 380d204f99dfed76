import { f64At, pairedIndex, sumLanes } from './lanes';


@inline function addSquare(total: v128, value: v128, centre: v128, weight: v128): v128 {
  const difference = f64x2.sub(value, centre);
  return f64x2.add(total, f64x2.mul(f64x2.mul(difference, difference), weight));
}

/** Writes each row's sum of weight × (value − centre)² to every `stride`-th double of `out`. */
export function squaredDistances(
  matrix: usize,
  rows: i32,
  size: i32,
  centre: usize,
  weights: usize,
  out: usize,
  stride: i32,
): void {
  const pairBytes = (<usize>(size & ~1)) << 3;
  // Two rows share each load of the centre and its weights.
  for (let row = 0; row < rows; row += 2) {
    const next = pairedIndex(row, rows);
    const a = f64At(matrix, row * size);
    const b = f64At(matrix, next * size);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    for (let at: usize = 0; at < pairBytes; at += 16) {
      const point = v128.load(centre + at);
      const weight = v128.load(weights + at);
      sumA = addSquare(sumA, v128.load(a + at), point, weight);
      sumB = addSquare(sumB, v128.load(b + at), point, weight);
    }
    if (size & 1) {
      const point = v128.load64_zero(centre + pairBytes);
      const weight = v128.load64_zero(weights + pairBytes);
      sumA = addSquare(sumA, v128.load64_zero(a + pairBytes), point, weight);
      sumB = addSquare(sumB, v128.load64_zero(b + pairBytes), point, weight);
    }
    store<f64>(f64At(out, row * stride), sumLanes(sumA));
    store<f64>(f64At(out, next * stride), sumLanes(sumB));
  }
}
