// The dense linear algebra of an eigensolver.
import { withKernels } from './workspace.js';

/** Orthonormal vectors, kept in linear memory. */
export interface Basis {
  /** Setting it lower drops the later vectors. */
  count: number;
  push(vector: Float64Array): void;
  /** What is left of a vector without its parts along the basis. */
  orthogonalize(vector: Float64Array): Float64Array;
  /** The weighted sum of consecutive vectors. */
  combine(first: number, weights: Float64Array): Float64Array;
}

export function withBasis<T>(size: number, capacity: number, work: (basis: Basis) => T): T {
  return withKernels((kernels, space) => {
    const vectors = space.reserve(Float64Array, size * capacity);
    const weights = space.reserve(Float64Array, capacity);
    const result = space.reserve(Float64Array, size);
    return work({
      count: 0,
      push(vector) {
        vectors.array.set(vector, size * this.count++);
      },
      orthogonalize(vector) {
        result.array.set(vector);
        // One round leaves an error in proportion to what it removed, and a second round removes that.
        for (let round = 0; round < 2; round++) {
          kernels.dotRows(vectors.address, this.count, size, result.address, weights.address);
          kernels.addRows(vectors.address, this.count, size, weights.address, -1, result.address);
        }
        return result.array.slice();
      },
      combine(first, given) {
        weights.array.set(given);
        result.array.fill(0);
        const start = vectors.addressOf(first * size);
        kernels.addRows(start, given.length, size, weights.address, 1, result.address);
        return result.array.slice();
      },
    });
  });
}

/** Turns rows `row` and `row + 1`: the first becomes cos·a − sin·b, and the second sin·a + cos·b. */
export type Rotate = (row: number, cos: number, sin: number) => void;

/** The rows of the identity matrix, after the rotations that `work` makes. */
export function rotatedIdentity(size: number, work: (rotate: Rotate) => void): Float64Array[] {
  const stride = size + (size % 2);
  return withKernels((kernels, space) => {
    const matrix = space.zeros(Float64Array, size * stride);
    for (let row = 0; row < size; row++) matrix.array[row * stride + row] = 1;
    const addressOf = (row: number): number => matrix.addressOf(row * stride);
    work((row, cos, sin) => kernels.rotateRows(addressOf(row), addressOf(row + 1), stride, cos, sin));
    return Array.from({ length: size }, (_, row) => matrix.array.slice(row * stride, row * stride + size));
  });
}
