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
