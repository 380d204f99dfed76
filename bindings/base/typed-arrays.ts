import { CinderError } from './errors.js';

export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

export type TypedArray = NumberArray | BigInt64Array;

export interface ArrayKind<A extends TypedArray> {
  new (length: number): A;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): A;
  readonly BYTES_PER_ELEMENT: number;
}

export type Allocator = <A extends TypedArray>(Kind: ArrayKind<A>, length: number) => A;

export function kindOf<A extends TypedArray>(array: A): ArrayKind<A> {
  // A Node Buffer is a Uint8Array whose own constructor is deprecated.
  return (array instanceof Uint8Array ? Uint8Array : array.constructor) as ArrayKind<A>;
}

/** A zeroed array whose length depends on a user's data, so that running out of memory is a clear error. */
export function allocate<A extends TypedArray>(Kind: ArrayKind<A>, length: number): A {
  try {
    return new Kind(length);
  } catch (cause) {
    throw tooLarge(length * Kind.BYTES_PER_ELEMENT, cause);
  }
}

export function tooLarge(bytes: number, cause?: unknown): CinderError {
  const reason =
    `This needs ${Math.ceil(bytes / 2 ** 20)} MiB in one piece, which is more than the runtime gives. ` +
    'Work on fewer rows at a time, or on smaller vectors.';
  return new CinderError('TOO_LARGE', reason, { cause });
}

/** An array of unknown final length. A generous first capacity is cheap: untouched pages cost nothing. */
export class GrowingArray<A extends NumberArray> {
  length = 0;
  private array: A;

  constructor(
    private readonly Kind: ArrayKind<A>,
    capacity = 64,
    allocateFirst: Allocator = allocate,
  ) {
    this.array = allocateFirst(Kind, Math.ceil(capacity));
  }

  push(value: number): void {
    if (this.length === this.array.length) this.grow(1);
    this.array[this.length++] = value;
  }

  append(values: ArrayLike<number>): void {
    if (this.length + values.length > this.array.length) this.grow(values.length);
    this.array.set(values, this.length);
    this.length += values.length;
  }

  /** What was added: a view, or a copy where a view would hold on to mostly unused memory. */
  finish(): A {
    const wasteful = this.length < this.array.length / 2;
    return (wasteful ? this.array.slice(0, this.length) : this.array.subarray(0, this.length)) as A;
  }

  private grow(extra: number): void {
    const larger = allocate(this.Kind, Math.max(this.length + extra, this.array.length * 2));
    larger.set(this.array.subarray(0, this.length));
    this.array = larger;
  }
}

// How vectors and text lie in typed arrays. Columns hold these, and kernels take them.

export type Floats = Float64Array | Float32Array;

/** Row-major. */
export interface DenseRows {
  readonly rows: number;
  readonly size: number;
  readonly values: Floats;
  readonly indices?: undefined;
}

/** Compressed sparse rows. Row r holds the entries from `offsets[r]` up to `offsets[r + 1]`, by ascending index. */
export interface SparseRows {
  readonly rows: number;
  readonly size: number;
  readonly values: Floats;
  readonly indices: Int32Array;
  /** Starts at 0. */
  readonly offsets: Uint32Array;
}

export type VectorRows = DenseRows | SparseRows;

/**
 * Strings as valid UTF-8. String i starts at `offsets[i]` and is followed by one ASCII byte that is not part
 * of it, so it ends at `offsets[i + 1] - 1`. That byte lets a text be split without moving it.
 */
export interface Utf8Strings {
  readonly bytes: Uint8Array;
  /** Starts at 0. */
  readonly offsets: Uint32Array;
}
