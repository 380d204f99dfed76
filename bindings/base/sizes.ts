// Checks of a size that a small input can ask for. Each comes before the memory is allocated.
import { CinderError } from './cinder-error.js';
import { limits, pastLimit } from './limits.js';

/** Spark counts categories and slots in Java's `int`. */
export const MAX_INT = 2 ** 31 - 1;
/** What an attribute and its name take on the heap. */
const ATTRIBUTE_BYTES = 256;

export function checkColumnCount(count: number): void {
  if (count > limits.columns) throw pastLimit('columns', `The table would have ${count} columns.`);
}

/** For any vector, even a sparse one. */
export function checkSlotCount(size: number): void {
  if (size > MAX_INT)
    throw new CinderError('TOO_LARGE', `The vectors would have ${size} slots, and the most is 2^31 - 1.`);
}

/** For a vector that is to be made dense, or for each slot of which a value is to be learnt. */
export function checkDenseSize(size: number): void {
  if (size > limits.vectorSize)
    throw pastLimit('vectorSize', `This needs a value for each of a vector's ${size} slots.`);
}

/** `what` is the subject of "… would take". A result that is no larger than `inputBytes` always passes. */
export function checkAllocation(what: string, bytes: number, inputBytes = 0): void {
  if (bytes > limits.allocationBytes && bytes > inputBytes)
    throw pastLimit('allocationBytes', `${what} would take ${bytes} bytes.`);
}

/** For a dense matrix that is made from something smaller. */
export function checkDenseRows(rows: number, size: number, bytesEach = 8): void {
  checkDenseSize(size);
  checkAllocation(`${rows} dense vectors of size ${size}`, rows * size * bytesEach);
}

/** For PolynomialExpansion and Interaction. A sparse product has an index as well as a value. */
export function checkProducts(count: number, areSparse: boolean): void {
  checkAllocation('The products', count * (areSparse ? 12 : 8));
}

/** For making an attribute or a label for each slot. Running out of heap ends the process, and cannot be caught. */
export function checkDescribed(slots: number): void {
  checkDenseSize(slots);
  checkAllocation(`Describing ${slots} slots`, slots * ATTRIBUTE_BYTES);
}
