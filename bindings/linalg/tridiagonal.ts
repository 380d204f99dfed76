import { CinderError } from '../base/errors.js';
import { type Rotate, rotatedIdentity } from '../wasm/basis.js';

/** Wilkinson's shift converges cubically, so two or three sweeps for each value are usual. */
const MAX_SWEEPS_PER_VALUE = 60;

/** A symmetric tridiagonal matrix. `beside[i]` joins rows i and i + 1. */
interface Tridiagonal {
  readonly diagonal: readonly number[];
  readonly beside: readonly number[];
}

export function notConverged(): CinderError {
  const reason = 'The principal components did not converge. Scale the columns first, or ask for another k.';
  return new CinderError('NOT_CONVERGED', reason);
}

/** One implicit QR step on the rows from `low` to `high`, which chases a bulge down the band. */
function sweep(
  diagonal: Float64Array,
  beside: Float64Array,
  low: number,
  high: number,
  rotate: Rotate,
): void {
  const corner = beside[high - 1];
  const half = (diagonal[high - 1] - diagonal[high]) / 2;
  const shift = diagonal[high] - corner * (corner / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner)));
  let kept = diagonal[low] - shift;
  let bulge = beside[low];
  for (let row = low; row < high; row++) {
    const radius = Math.sqrt(kept * kept + bulge * bulge);
    const cos = radius === 0 ? 1 : kept / radius;
    const sin = radius === 0 ? 0 : -bulge / radius;
    if (row > low) beside[row - 1] = radius;
    const upper = diagonal[row];
    const lower = diagonal[row + 1];
    const mixed = 2 * cos * sin * beside[row];
    diagonal[row] = cos * cos * upper - mixed + sin * sin * lower;
    diagonal[row + 1] = sin * sin * upper + mixed + cos * cos * lower;
    kept = beside[row] = cos * sin * (upper - lower) + (cos * cos - sin * sin) * beside[row];
    if (row + 1 < high) {
      bulge = -sin * beside[row + 1];
      beside[row + 1] *= cos;
    }
    rotate(row, cos, sin);
  }
}

/** The eigenvalues, in no order. `rotate` sees the rotations that turn the identity into their vectors. */
function diagonalize(matrix: Tridiagonal, rotate: Rotate): Float64Array {
  const diagonal = Float64Array.from(matrix.diagonal);
  const beside = Float64Array.from(matrix.beside);
  const isSplit = (row: number): boolean =>
    Math.abs(beside[row]) <= Number.EPSILON * (Math.abs(diagonal[row]) + Math.abs(diagonal[row + 1]));
  let sweepsLeft = MAX_SWEEPS_PER_VALUE * diagonal.length;
  for (let high = diagonal.length - 1; high > 0;) {
    let low = high;
    while (low > 0 && !isSplit(low - 1)) low--;
    if (low === high) high--;
    else if (sweepsLeft-- > 0) sweep(diagonal, beside, low, high, rotate);
    else throw notConverged();
  }
  return diagonal;
}

/** The eigenvalues, largest first, each with the last entry of its vector. This costs only size². */
export function eigenvaluesWithLastEntries(matrix: Tridiagonal): { value: number; last: number }[] {
  const last = new Float64Array(matrix.diagonal.length);
  last[last.length - 1] = 1;
  const values = diagonalize(matrix, (row, cos, sin) => {
    const upper = last[row];
    last[row] = cos * upper - sin * last[row + 1];
    last[row + 1] = sin * upper + cos * last[row + 1];
  });
  return Array.from(values, (value, i) => ({ value, last: last[i] })).sort((a, b) => b.value - a.value);
}

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

/** Every eigenvalue with its vector, largest first. */
export function tridiagonalEigenpairs(matrix: Tridiagonal): Eigenpair[] {
  let values: Float64Array;
  const vectors = rotatedIdentity(matrix.diagonal.length, (rotate) => (values = diagonalize(matrix, rotate)));
  return vectors.map((vector, i) => ({ value: values[i], vector })).sort((a, b) => b.value - a.value);
}
