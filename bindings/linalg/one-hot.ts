import { SparseVector } from '../types/vector.js';

/** A slot past the end gives a vector of zeros. */
export function oneHotVector(slot: number, size: number): SparseVector {
  return slot < size ? new SparseVector(size, [slot], [1]) : new SparseVector(size, [], []);
}
