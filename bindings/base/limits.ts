import { CinderError } from './errors.js';
import { checkOptions, integerIn } from './validation.js';

/** Bounds on what a file or a model may ask for. Past one, the work is refused with the code `TOO_LARGE`. */
export interface Limits {
  /** Columns in a table. Default: 100,000. */
  columns: number;
  /** Bytes in one cell of a file. Default: 256 MiB. */
  cellBytes: number;
  /** Levels of nesting in JSON, pipelines, SQL, formulas and patterns. Default: 100, and at most 500. */
  nesting: number;
  /** Slots in a vector that is held dense, or for each of which a value is learnt. Default: 2^27. */
  vectorSize: number;
  /** Bytes that a zip, a gzip file, or a Parquet or Arrow page may expand to. Default: 2 GiB. */
  expandedBytes: number;
  /** Bytes that one stage or reader may allocate where its result outgrows its input. Default: 2 GiB. */
  allocationBytes: number;
}

export const limits: Limits = {
  columns: 100_000,
  cellBytes: 2 ** 28,
  nesting: 100,
  vectorSize: 2 ** 27,
  expandedBytes: 2 ** 31,
  allocationBytes: 2 ** 31,
};

/** Changes some limits for the whole program. It gives all of them as they were, which restores them if passed back. */
export function setLimits(changes: Partial<Limits>): Limits {
  const bytes = integerIn(1, Number.MAX_SAFE_INTEGER);
  const before = { ...limits };
  const rules = {
    columns: integerIn(1),
    cellBytes: bytes,
    // Parsers recurse, and deeper than this some runtime's stack would overflow.
    nesting: integerIn(1, 500),
    vectorSize: integerIn(1),
    expandedBytes: bytes,
    allocationBytes: bytes,
  };
  Object.assign(limits, checkOptions(changes, rules));
  return before;
}

/** The error for passing a limit. `problem` is a sentence such as "The file has 120000 columns." */
export function pastLimit(name: keyof Limits, problem: string): CinderError {
  const remedy = `The limit is ${limits[name]}; if this is expected, raise it with setLimits({ ${name} }).`;
  return new CinderError('TOO_LARGE', `${problem} ${remedy}`);
}

/** Refuses an amount past a limit. `describe` gives the sentence for {@link pastLimit}. */
export function checkLimit(name: keyof Limits, amount: number, describe: (amount: number) => string): void {
  if (amount > limits[name]) throw pastLimit(name, describe(amount));
}

// Checks of a size that a small input can ask for. Each comes before the memory is allocated.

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
