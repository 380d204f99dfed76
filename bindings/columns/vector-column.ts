import { CinderError } from '../base/errors.js';
import { checkAllocation, checkDenseRows } from '../base/limits.js';
import { allocate, type Floats, kindOf, type VectorRows } from '../base/typed-arrays.js';
import { copyRange, DenseVector, SparseVector, type Vector } from '../types/vector.js';
import { Column, type CsrMatrix, type Matrix } from './column.js';
import {
  gather,
  join,
  joinOffsets,
  joinValidity,
  sliceOffsets,
  takeRanges,
  takeValidity,
  totalLength,
} from './storage.js';
import { spread, toSparse, withIndices } from './vector-rows.js';

/** Vectors, all stored dense or all stored sparse. */
export class VectorColumn extends Column<Vector> {
  /** If the sizes differ by row, this is sparse and has the largest of them as its size. */
  readonly matrix: VectorRows;
  /** Each row's size. It is kept only if they differ, which is rare but legal. */
  readonly sizes: Int32Array | undefined;
  /** In sparse storage: 1 for each row that came as a dense vector. It has an entry for every slot. */
  readonly denseRows: Uint8Array | undefined;

  constructor(matrix: VectorRows, validity?: Uint8Array, sizes?: Int32Array, denseRows?: Uint8Array) {
    super('vector', matrix.rows, validity);
    const present = sizes?.filter((_, row) => !this.isNull(row));
    const size = present?.length ? present.reduce((largest, each) => Math.max(largest, each)) : matrix.size;
    this.matrix = size === matrix.size ? matrix : { ...matrix, size };
    this.sizes = present?.some((each) => each !== size) ? sizes : undefined;
    this.denseRows = denseRows?.includes(1) ? denseRows : undefined;
  }

  sizeAt(row: number): number {
    return this.sizes ? this.sizes[row] : this.matrix.size;
  }

  /** The size of the first vector, if there is one. */
  firstSize(): number | undefined {
    const row = this.validity?.indexOf(1) ?? 0;
    return row >= 0 && row < this.length ? this.sizeAt(row) : undefined;
  }

  /** The first row that holds a vector whose size is not `size`, or -1. */
  firstOfOtherSize(size: number): number {
    if (!this.sizes && this.matrix.size === size) return -1;
    for (let row = 0; row < this.length; row++)
      if (!this.isNull(row) && this.sizeAt(row) !== size) return row;
    return -1;
  }

  valueAt(row: number): Vector {
    const { matrix } = this;
    if (!matrix.indices)
      return new DenseVector(copyRange(matrix.values, row * matrix.size, (row + 1) * matrix.size));
    const [start, end] = [matrix.offsets[row], matrix.offsets[row + 1]];
    if (this.denseRows?.[row]) return new DenseVector(copyRange(matrix.values, start, end));
    const indices = copyRange(matrix.indices, start, end);
    return new SparseVector(this.sizeAt(row), indices, copyRange(matrix.values, start, end));
  }

  protected override matrixOf(Kind: Float64ArrayConstructor | Float32ArrayConstructor): Matrix<Floats> {
    const { rows, size, indices, values: stored } = this.uniformMatrix();
    if (!indices && !this.validity && stored instanceof Kind) return { rows, size, values: stored };
    if (indices) checkDenseRows(rows, size, Kind.BYTES_PER_ELEMENT);
    const values = spread(this.matrix, allocate<Floats>(Kind, rows * size));
    this.validity?.forEach((valid, row) => valid || values.fill(NaN, row * size, (row + 1) * size));
    return { rows, size, values };
  }

  override toCsr(): CsrMatrix {
    if (this.validity) {
      const reason = 'Compressed sparse rows cannot hold a null vector. Drop such rows first.';
      throw new CinderError('NULL_VALUE', reason, { source: 'toCsr', row: this.firstNull() });
    }
    const { rows, size, offsets, indices, values } = toSparse(this.uniformMatrix());
    return {
      rows,
      size,
      offsets,
      indices,
      values: values instanceof Float64Array ? values : new Float64Array(values),
    };
  }

  take(rows: Uint32Array): VectorColumn {
    const { matrix } = this;
    const shape = { rows: rows.length, size: matrix.size };
    const validity = takeValidity(this.validity, rows);
    if (matrix.indices) {
      const { offsets, items } = takeRanges(matrix.offsets, rows);
      const taken = {
        ...shape,
        offsets,
        indices: gather(matrix.indices, items),
        values: gather(matrix.values, items),
      };
      const sizes = this.sizes && gather(this.sizes, rows);
      return new VectorColumn(taken, validity, sizes, this.denseRows && gather(this.denseRows, rows));
    }
    checkAllocation('The repeated rows', 8 * rows.length * matrix.size, 8 * matrix.values.length);
    const values = allocate(kindOf(matrix.values), rows.length * matrix.size);
    for (let i = 0, to = 0; i < rows.length; i++) {
      const start = rows[i] * matrix.size;
      for (let slot = 0; slot < matrix.size; slot++) values[to++] = matrix.values[start + slot];
    }
    return new VectorColumn({ ...shape, values }, validity);
  }

  slice(start: number, end: number): VectorColumn {
    const { matrix } = this;
    const shape = { rows: end - start, size: matrix.size };
    const validity = this.validity?.subarray(start, end);
    if (!matrix.indices) {
      const part = { ...shape, values: matrix.values.subarray(start * matrix.size, end * matrix.size) };
      return new VectorColumn(part, validity);
    }
    const [first, last] = [matrix.offsets[start], matrix.offsets[end]];
    const sliced = {
      ...shape,
      offsets: sliceOffsets(matrix.offsets, start, end),
      indices: matrix.indices.subarray(first, last),
      values: matrix.values.subarray(first, last),
    };
    const sizes = this.sizes?.subarray(start, end);
    return new VectorColumn(sliced, validity, sizes, this.denseRows?.subarray(start, end));
  }

  concat(others: readonly this[]): VectorColumn {
    const parts = [this, ...others].filter((part) => part.length > 0);
    if (parts.length <= 1) return parts[0] ?? this;
    const shape = { rows: totalLength(parts), size: parts[0].matrix.size };
    const joinValues = (matrices: VectorRows[]): Floats =>
      join<Floats>(
        matrices.map((matrix) => matrix.values),
        Float64Array,
      );
    const uniform = parts.every((part) => !part.sizes && part.matrix.size === shape.size);
    if (uniform && parts.every((part) => !part.matrix.indices)) {
      const joined = { ...shape, values: joinValues(parts.map((part) => part.matrix)) };
      return new VectorColumn(joined, joinValidity(parts));
    }
    const sparse = parts.map((part) => withIndices(part.matrix));
    const joined = {
      ...shape,
      offsets: joinOffsets(sparse.map((matrix) => matrix.offsets)),
      indices: join(sparse.map((matrix) => matrix.indices)),
      values: joinValues(sparse),
    };
    const sizesOf = (part: VectorColumn): Int32Array =>
      part.sizes ?? new Int32Array(part.length).fill(part.matrix.size);
    const denseRowsOf = (part: VectorColumn): Uint8Array =>
      part.denseRows ?? new Uint8Array(part.length).fill(Number(!part.matrix.indices));
    const sizes = uniform ? undefined : join(parts.map(sizesOf));
    return new VectorColumn(joined, joinValidity(parts), sizes, join(parts.map(denseRowsOf)));
  }

  private uniformMatrix(): VectorRows {
    const size = this.firstSize() ?? this.matrix.size;
    const row = this.firstOfOtherSize(size);
    if (row < 0) return this.matrix;
    const reason = `A matrix needs vectors of one size, but this has ${this.sizeAt(row)} and the first has ${size}.`;
    throw new CinderError('SIZE_MISMATCH', reason, { row });
  }
}
