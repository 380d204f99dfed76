import { CinderError } from '../base/errors.js';
import type { Floats, VectorRows } from '../base/typed-arrays.js';
import type { RunContext, ScalarFunction } from '../columns/scalar-function.js';
import type { VectorColumn } from '../columns/vector-column.js';
import { DenseVector, type Vector } from '../types/vector.js';
import type { Affine } from '../wasm/scaling.js';

/** What a vector stores, or what many rows do. */
export interface Entries {
  readonly indices?: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** Reads one row's scores at `start`, and writes what they become at `at`. */
export type Conversion = (from: ArrayLike<number>, start: number, to: Floats | number[], at: number) => void;

/** What a map computes, as data. `dot` adds each offset to the product with its row of `weights`. */
export type VectorOperation =
  | { readonly kind: 'affine'; readonly affine: Affine }
  | { readonly kind: 'convert'; readonly convert: Conversion; readonly size: number }
  | { readonly kind: 'scale'; readonly factors: Float64Array }
  | { readonly kind: 'dot'; readonly weights: Float64Array; readonly offsets: Float64Array };

/** Maps one vector to another. Its `column` takes vectors of one size. */
export interface VectorMap extends ScalarFunction<Vector, Vector, VectorRows, VectorRows> {
  /** The size that every input must have, if there is one. */
  readonly inputSize?: number;
  /** Left out, each output is as long as its input. */
  readonly outputSize?: number;
  readonly operation?: VectorOperation;
  row(vector: Vector): Vector;
}

/** A map to dense vectors of one size, such as scores or hashes. */
export type DenseMap = VectorMap & Required<Pick<VectorMap, 'outputSize' | 'column'>>;

export function wrongSize(found: number, expected: number, row?: number): CinderError {
  const reason = `The vector has size ${found}, but this stage takes size ${expected}. Build it from the same columns as in training.`;
  return new CinderError('SIZE_MISMATCH', reason, { row });
}

export function mapVector(map: VectorMap, vector: Vector): Vector {
  if (map.inputSize !== undefined && vector.size !== map.inputSize)
    throw wrongSize(vector.size, map.inputSize);
  return map.row(vector);
}

/** The column's vectors, which must all have this size if one is given. */
export function rowsOfSize(column: VectorColumn, size: number | undefined): VectorRows {
  if (size === undefined) return column.matrix;
  const row = column.firstOfOtherSize(size);
  if (row >= 0) throw wrongSize(column.sizeAt(row), size, row);
  return column.matrix;
}

/** The map of a column without nulls, or `undefined` if it must go row by row. */
export function mapColumn(map: VectorMap, column: VectorColumn, context: RunContext): VectorRows | undefined {
  const matrix = rowsOfSize(column, map.inputSize);
  return column.sizes ? undefined : map.column?.(matrix, context);
}

export function convertVector({ values }: Vector, convert: Conversion, size: number): DenseVector {
  const to = new Array<number>(size);
  convert(values, 0, to, 0);
  return new DenseVector(to);
}
