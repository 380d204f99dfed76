import { CinderError, quote } from '../base/errors.js';
import { formatDouble } from '../base/format-number.js';
import { checkDenseSize } from '../base/limits.js';
import { tooLarge } from '../base/typed-arrays.js';
import { check, integerIn, isList, isRecord } from '../base/validation.js';

// One vector holds plain arrays: making a typed array costs more than most stages spend on a row.

/** Past this, engines store an array as a hash table, and soon after they abort the process. */
const MAX_ARRAY_LENGTH = 2 ** 25;

export function zeros(length: number): number[] {
  checkDenseSize(length);
  if (length > MAX_ARRAY_LENGTH) throw tooLarge(length * 8);
  return new Array<number>(length).fill(0);
}

/** A plain copy of part of an array, several times faster than `Array.from`. */
export function copyRange(source: ArrayLike<number>, start = 0, end = source.length): number[] {
  if (end - start > MAX_ARRAY_LENGTH) throw tooLarge((end - start) * 8);
  const copy = new Array<number>(end - start);
  for (let i = start; i < end; i++) copy[i - start] = source[i];
  return copy;
}

export class DenseVector {
  readonly size: number;
  readonly values: readonly number[];
  /** Only a sparse vector has indices. */
  declare readonly indices?: undefined;

  /** @internal Takes the array as its own, unchecked. */
  constructor(values: readonly number[]) {
    this.size = values.length;
    this.values = values;
  }

  /** A new array of every slot. */
  toArray(): number[] {
    return copyRange(this.values);
  }

  toString(): string {
    return `[${this.values.map(formatDouble).join(',')}]`;
  }
}

export class SparseVector {
  readonly size: number;
  /** The slots that `values` fill, ascending. All others are zero. */
  readonly indices: readonly number[];
  readonly values: readonly number[];

  /** @internal Takes the arrays as its own, unchecked. */
  constructor(size: number, indices: readonly number[], values: readonly number[]) {
    this.size = size;
    this.indices = indices;
    this.values = values;
  }

  /** A new array of every slot, zeros included. */
  toArray(): number[] {
    const all = zeros(this.size);
    for (let entry = 0; entry < this.indices.length; entry++) all[this.indices[entry]] = this.values[entry];
    return all;
  }

  toString(): string {
    return `(${this.size},[${this.indices.join(',')}],[${this.values.map(formatDouble).join(',')}])`;
  }
}

export type Vector = DenseVector | SparseVector;
/** What is taken wherever a vector is: a vector, or a plain or typed array of numbers. */
export type VectorLike = Vector | ArrayLike<number>;

export function isVector(value: unknown): value is Vector {
  return value instanceof DenseVector || value instanceof SparseVector;
}

function numbersOf(name: string, list: unknown): number[] {
  if (!isList(list)) {
    const reason = `A vector's ${name} must be an array of numbers, not ${quote(list)}.`;
    throw new CinderError('WRONG_TYPE', reason);
  }
  for (let i = 0; i < list.length; i++) {
    if (typeof list[i] === 'number') continue;
    const reason = `A vector's ${name} must be numbers, but item ${i} is ${quote(list[i])}.`;
    throw new CinderError('WRONG_TYPE', reason);
  }
  return copyRange(list as ArrayLike<number>);
}

function dense(values: ArrayLike<number>): DenseVector {
  return new DenseVector(numbersOf('values', values));
}

function sparse(size: number, indices: ArrayLike<number>, values: ArrayLike<number>): SparseVector {
  check("A vector's size", size, integerIn(0));
  const vector = new SparseVector(size, numbersOf('indices', indices), numbersOf('values', values));
  if (indices.length !== values.length) {
    const reason = `A sparse vector needs a value for each index, but has ${values.length} for ${indices.length}.`;
    throw new CinderError('SIZE_MISMATCH', reason);
  }
  let previous = -1;
  for (const index of vector.indices) {
    if (!Number.isInteger(index) || index <= previous || index >= size) {
      const after = previous < 0 ? '' : ` after ${previous}`;
      const reason = `A sparse vector's indices must be whole, ascend from 0 and stay below its size, ${size}. Found ${index}${after}.`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    previous = index;
  }
  return vector;
}

/** Makes vectors. Both functions copy their arrays. */
export const Vectors = { dense, sparse };

/** Whether this is a vector that lost its class, as in JSON or a message from a worker. */
export function isPlainVector(
  value: unknown,
): value is { size: number; indices?: number[]; values: number[] } {
  return isRecord(value) && typeof value.size === 'number' && isList(value.values);
}

export function toVector(value: unknown): Vector {
  if (isVector(value)) return value;
  if (isList(value)) return dense(value as ArrayLike<number>);
  if (isPlainVector(value)) {
    if (value.indices) return sparse(value.size, value.indices, value.values);
    if (value.size === value.values.length) return dense(value.values);
  }
  throw new CinderError('WRONG_TYPE', `Expected a vector or an array of numbers, but found ${quote(value)}.`);
}

/** A vector that cannot be changed, for showing what a model has learnt. */
export function frozenVector(values: ArrayLike<number>): DenseVector {
  return Object.freeze(new DenseVector(Object.freeze(copyRange(values))));
}

/** Spark's rule for when sparse storage is the smaller: 12 bytes an entry and 16 a row, against 8 a slot. */
export function isBetterSparse(entries: number, slots: number): boolean {
  return 1.5 * entries + 2 < slots;
}
