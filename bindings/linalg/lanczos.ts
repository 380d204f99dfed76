// The leading eigenvectors of a covariance matrix, by Lanczos iteration with full reorthogonalization.
//
// One Lanczos run sees only one vector of a repeated eigenvalue. So the converged vectors are locked, and
// new runs start at random in what is orthogonal to them, until one finds nothing that belongs in the top k.
import { limits } from '../base/limits.js';
import { type Basis, withBasis } from '../wasm/basis.js';
import type { Multiply } from '../wasm/covariance.js';
import {
  type Eigenpair,
  eigenvaluesWithLastEntries,
  notConverged,
  tridiagonalEigenpairs,
} from './tridiagonal.js';

/** A pair has converged when its residual is this small, relative to its value. */
const TOLERANCE = 1e-13;
/** Enough to show that a value lies below the top k, since its vector is not wanted. */
const LOOSE_TOLERANCE = 1e-6;
/** A run is precise only relative to its largest value, so it leaves far smaller ones to the next run. */
export const MIN_SHARE = 1e-4;
const MAX_RESTARTS = 40;
const USUAL_BASIS = 600;
const USUAL_BASIS_DOUBLES = 2 ** 25;

interface EigenProblem {
  /** By a positive semidefinite matrix whose trace is 1. */
  readonly multiply: Multiply;
  readonly diagonal: Float64Array;
  readonly k: number;
  /** Called after each product, with the number of pairs that have converged. */
  onStep?(found: number): void;
  /** The most vectors that a run holds before it restarts. */
  readonly basisLimit?: number;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function unit(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return vector;
}

/** From a fixed xorshift sequence, so that a fit always gives the same answer. */
export function randomVectors(size: number): () => Float64Array {
  let state = 0x2545f491;
  return () =>
    new Float64Array(size).map(() => {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return state / 2 ** 31;
    });
}

class Lanczos {
  /** At most k pairs, largest first. They are also the first vectors of the basis. */
  private locked: Eigenpair[] = [];
  private readonly randomVector: () => Float64Array;

  constructor(
    private readonly problem: EigenProblem,
    private readonly basis: Basis,
    private readonly basisLimit: number,
  ) {
    this.randomVector = randomVectors(problem.diagonal.length);
  }

  solve(): Eigenpair[] {
    const { k, diagonal } = this.problem;
    let start = this.randomVector();
    for (let restarts = 0; this.locked.length < diagonal.length;) {
      const { converged, best, isComplete } = this.#run(start);
      if (isComplete) break;
      if (converged.length === 0 && ++restarts > MAX_RESTARTS) throw notConverged();
      if (converged.length > 0) restarts = 0;
      start = converged.length > 0 ? this.randomVector() : best!;
      this.locked = [...this.locked, ...converged].sort((a, b) => b.value - a.value).slice(0, k);
      this.basis.count = 0;
      for (const { vector } of this.locked) this.basis.push(vector);
    }
    return this.locked;
  }

  /** Iterates until it has shown the locked pairs to be the top k, has found more, or has filled the basis. */
  #run(start: Float64Array): { isComplete: boolean; converged: Eigenpair[]; best?: Float64Array } {
    const { basis, locked, problem } = this;
    const room = problem.diagonal.length - locked.length;
    const matrix = { diagonal: [] as number[], beside: [] as number[] };
    let vector = unit(basis.orthogonalize(start));
    const noise = this.#roundingNoise(vector);

    for (let steps = 1, nextCheck = 1; ; steps++) {
      basis.push(vector);
      const product = problem.multiply(vector);
      matrix.diagonal.push(dot(vector, product));
      vector = basis.orthogonalize(product);
      const remainder = Math.sqrt(dot(vector, vector));
      const isExhausted =
        steps === room || remainder <= Math.max(noise, Number.EPSILON * Math.abs(matrix.diagonal[0]));
      const mustStop = isExhausted || steps === this.basisLimit;
      problem.onStep?.(locked.length);

      if (mustStop || steps === nextCheck) {
        nextCheck = steps + Math.max(4, steps >> 3);
        const estimates = eigenvaluesWithLastEntries(matrix).map(({ value, last }) => ({
          value,
          residual: isExhausted ? 0 : Math.abs(last * remainder),
        }));
        if (this.#isBelowLocked(estimates[0], noise)) return { isComplete: true, converged: [] };
        const { count, isEnough } = this.#countConverged(estimates, noise);
        if (mustStop || isEnough) {
          const pairs = tridiagonalEigenpairs(matrix)
            .slice(0, Math.max(1, count))
            .map(({ value, vector: weights }) => ({
              value,
              vector: unit(basis.combine(locked.length, weights)),
            }));
          return { isComplete: false, converged: pairs.slice(0, count), best: pairs[0].vector };
        }
      }
      matrix.beside.push(remainder);
      unit(vector);
    }
  }

  #isBelowLocked({ value, residual }: Estimate, noise: number): boolean {
    if (this.locked.length < this.problem.k || residual > Math.max(noise, LOOSE_TOLERANCE * value))
      return false;
    const smallest = this.locked[this.problem.k - 1].value;
    return value + residual <= smallest + 4 * Math.max(noise, TOLERANCE * smallest);
  }

  /** How many of the largest estimates can be locked, and whether more steps would add none that are wanted. */
  #countConverged(estimates: readonly Estimate[], noise: number): { count: number; isEnough: boolean } {
    let count = 0;
    for (const { value, residual } of estimates) {
      if (count > 0 && value < MIN_SHARE * estimates[0].value) return { count, isEnough: true };
      if (!(residual <= Math.max(noise, TOLERANCE * value))) break;
      const above = this.locked.filter((pair) => pair.value >= value).length;
      if (++count + above >= this.problem.k) return { count, isEnough: true };
    }
    return { count, isEnough: false };
  }

  /** The error that rounding alone puts in a product. It is tiny if the large slots are all locked away. */
  #roundingNoise(vector: Float64Array): number {
    const { diagonal } = this.problem;
    let reach = 0;
    for (let i = 0; i < vector.length; i++) reach += Math.abs(vector[i]) * Math.sqrt(diagonal[i]);
    return Number.EPSILON * (reach * reach + Number.EPSILON * vector.length);
  }
}

interface Estimate {
  readonly value: number;
  readonly residual: number;
}

/** How many vectors a search holds at most: the k that it locks, and those of a run. */
export function basisCapacity(size: number, k: number): number {
  const affordable = Math.floor(
    Math.min(USUAL_BASIS, Math.min(USUAL_BASIS_DOUBLES, limits.allocationBytes / 16) / size),
  );
  return Math.min(size, k + Math.max(2 * k + 30, affordable));
}

/** The k largest eigenvalues with their unit vectors, largest first. Throws if they do not converge. */
export function leadingEigenpairs(problem: EigenProblem): Eigenpair[] {
  const { k, basisLimit } = problem;
  const size = problem.diagonal.length;
  const capacity = basisLimit ? Math.min(size, k + basisLimit) : basisCapacity(size, k);
  const limit = basisLimit ?? (capacity < size ? capacity - k : size);
  return withBasis(size, capacity, (basis) => new Lanczos(problem, basis, limit).solve());
}
