// The leading eigenvectors of a matrix whose products each cost a pass over the rows.
//
// Lanczos takes one product at a time. This takes a block of them in each pass, solves the problem within the
// space of all the vectors so far, and extends that space by the residuals.
import { allocate } from '../base/typed-arrays.js';
import { dot, leadingEigenpairs, randomVectors, unit } from './lanczos.js';
import { type Eigenpair, notConverged } from './tridiagonal.js';

/** A pair has converged when its residual is this small, relative to its value. */
const TOLERANCE = 1e-12;
/** Vectors beyond the k that are wanted widen the gap on which the speed of convergence depends. */
const SPARE_VECTORS = 8;
const USUAL_BASIS = 120;
const USUAL_BASIS_DOUBLES = 2 ** 23;
const MAX_PASSES = 1000;

function addTo(sum: Float64Array, weight: number, vector: Float64Array): Float64Array {
  for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
  return sum;
}

function combine(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const zero = allocate(Float64Array, vectors[0].length);
  return vectors.reduce((sum, vector, i) => addTo(sum, weights[i], vector), zero);
}

export class BlockSearch {
  /** The k largest pairs, largest first, once `endPass` has given false. */
  pairs: Eigenpair[] = [];
  /** The largest of their residuals so far, each relative to its value. */
  residual = 1;
  /** Orthonormal. Those from `known` on are being multiplied. */
  private basis: Float64Array[] = [];
  private products: Float64Array[] = [];
  private known = 0;
  /** The lower triangle of the matrix within the basis. */
  private projected: Float64Array[] = [];
  private passes = 0;

  constructor(
    private readonly size: number,
    private readonly k: number,
    private readonly width = Math.min(size, k + SPARE_VECTORS),
  ) {
    const random = randomVectors(size);
    while (this.basis.length < this.width) this.#extend(random(), 0);
  }

  /** Adds a part of the rows. The parts of a pass must sum to a positive semidefinite matrix. */
  add(multiply: (vectors: Float64Array[]) => Float64Array[]): void {
    multiply(this.basis.slice(this.known)).forEach((product, i) =>
      addTo(this.products[this.known + i], 1, product),
    );
  }

  /** Ends a pass, and tells whether it takes another. */
  endPass(): boolean {
    const { size, k, width } = this;
    if (++this.passes > MAX_PASSES) throw notConverged();
    for (; this.known < this.basis.length; this.known++) {
      const product = this.products[this.known];
      this.projected.push(
        Float64Array.from(this.basis.slice(0, this.known + 1), (each) => dot(each, product)),
      );
    }
    const limit = Math.max(4 * width, Math.min(USUAL_BASIS, USUAL_BASIS_DOUBLES / size));
    const isFull = this.known + width > limit;
    const best = this.#solveWithin(isFull ? 2 * width : width);
    const vectors = best.map(({ vector }) => combine(this.basis, vector));
    const products = best.map(({ vector }) => combine(this.products, vector));
    if (isFull) {
      [this.basis, this.products, this.known] = [[...vectors], [...products], best.length];
      this.projected = best.map(({ value }, i) => new Float64Array(i + 1).fill(value, i));
    }
    const noise = 16 * Number.EPSILON * best[0].value;
    this.residual = 0;
    for (let i = 0; i < width; i++) {
      if (i === k && this.basis.length === this.known) break;
      const residual = addTo(products[i].slice(), -best[i].value, vectors[i]);
      if (i < k) this.residual = Math.max(this.residual, Math.sqrt(dot(residual, residual)) / best[i].value);
      this.#extend(residual, Math.max(noise, TOLERANCE * best[i].value));
    }
    if (this.basis.length > this.known) return true;
    this.pairs = best.slice(0, k).map(({ value }, i) => ({ value, vector: unit(vectors[i]) }));
    return false;
  }

  #solveWithin(count: number): Eigenpair[] {
    const { projected } = this;
    const trace = projected.reduce((sum, row, i) => sum + row[i], 0);
    const rows = projected.map((row, i) =>
      Float64Array.from(projected, (other, j) => (j > i ? other[i] : row[j]) / trace),
    );
    return leadingEigenpairs({
      multiply: (vector) => Float64Array.from(rows, (row) => dot(row, vector)),
      diagonal: Float64Array.from(rows, (row, i) => Math.max(0, row[i])),
      k: count,
    }).map(({ value, vector }) => ({ value: value * trace, vector }));
  }

  /** Adds what the basis lacks of a vector, unless that is negligible. */
  #extend(vector: Float64Array, negligible: number): void {
    // A second round of Gram-Schmidt removes the rounding errors of the first.
    for (let round = 0; round < 2; round++)
      for (const each of this.basis) addTo(vector, -dot(each, vector), each);
    if (!(Math.sqrt(dot(vector, vector)) > negligible)) return;
    this.basis.push(unit(vector));
    this.products.push(allocate(Float64Array, this.size));
  }
}
