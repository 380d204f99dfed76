// Spark chooses dense or sparse storage row by row, and a column here has one storage for all rows, which is what
// makes it fast. Only VectorIndexer and Interaction can tell, since they see just the stored entries: a zero has
// one effect if it is stored and another if not. So they, and slices that may feed them, ask for Spark's entries.
import { allocate, type Floats, type VectorRows } from '../../../base/typed-arrays.js';
import { offsetsFor } from '../../../columns/storage.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { rowStart } from '../../../columns/vector-rows.js';
import { sliceMap } from '../../../linalg/slice-map.js';
import type { Input } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { deriveVectors } from '../../../plan/vector-steps.js';
import type { Field } from '../../../types/field.js';
import { DenseVector, isBetterSparse, SparseVector, type Vector } from '../../../types/vector.js';

function countNonzero(values: ArrayLike<number>, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) count += Number(values[i] !== 0);
  return count;
}

/** Turns -0 into 0 in a vector that Spark would store sparse, and so without its zeros. */
export function clearZeroSigns(values: Floats | number[], start: number, end: number, size: number): void {
  if (!isBetterSparse(countNonzero(values, start, end), size)) return;
  for (let i = start; i < end; i++) values[i] += 0;
}

export function compressVector(vector: Vector): Vector {
  const { size, values } = vector;
  if (!isBetterSparse(countNonzero(values, 0, values.length), size))
    return vector.indices ? new DenseVector(vector.toArray()) : vector;
  const [slots, nonzero]: number[][] = [[], []];
  values.forEach((value, i) => {
    if (value === 0) return;
    slots.push(vector.indices ? vector.indices[i] : i);
    nonzero.push(value);
  });
  return new SparseVector(size, slots, nonzero);
}

/** A row that is better dense stores every slot, and any other stores no zero. */
function compressRows(matrix: VectorRows): VectorRows {
  const { rows, size } = matrix;
  const offsets = offsetsFor(rows, (row) => {
    const count = countNonzero(matrix.values, rowStart(matrix, row), rowStart(matrix, row + 1));
    return isBetterSparse(count, size) ? count : size;
  });
  if (!matrix.indices && offsets[rows] === rows * size) return matrix;
  const indices = allocate(Int32Array, offsets[rows]);
  const values = allocate(Float64Array, offsets[rows]);
  for (let row = 0, from = 0; row < rows; row++) {
    let to = offsets[row];
    const isFull = offsets[row + 1] - to === size;
    if (isFull) for (let slot = 0; slot < size; slot++) indices[to + slot] = slot;
    for (const first = from, end = rowStart(matrix, row + 1); from < end; from++) {
      const slot = matrix.indices ? matrix.indices[from] : from - first;
      if (isFull) values[to + slot] = matrix.values[from];
      else if (matrix.values[from] !== 0) {
        indices[to] = slot;
        values[to++] = matrix.values[from];
      }
    }
  }
  return { rows, size, offsets, indices, values };
}

/**
 * Spark's stages that describe slots, VectorAssembler above all, choose the smaller storage row by row.
 * Other vectors are as the user or the last stage left them.
 */
export function isCompressedInSpark(field: Field | undefined): boolean {
  return field?.slots !== undefined && !field.keepsStorage;
}

/** The column with the entries that Spark would store. */
export function storedAsInSpark(planner: Planner, input: Input<VectorColumn>): Input<VectorColumn> {
  if (!isCompressedInSpark(input)) return input;
  return planner.map(input, input, {
    row: compressVector,
    column: (column) => (column.sizes ? undefined : new VectorColumn(compressRows(column.matrix))),
  });
}

/** Adds a column of the chosen slots. Spark's slice stores what its input did, which later stages can tell. */
export function planSlice(
  planner: Planner,
  input: Input<VectorColumn>,
  outputCol: string,
  chosen: readonly number[],
  slots: Field['slots'],
): void {
  const output = deriveVectors(planner, storedAsInSpark(planner, input), outputCol, sliceMap(chosen));
  planner.add(Object.assign(output, { slots, keepsStorage: true }));
}
