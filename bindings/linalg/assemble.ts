// Lays numbers and vectors side by side, for one row and for whole columns.
import { checkSlotCount } from '../base/limits.js';
import type { Allocator, NumberArray, SparseRows, VectorRows } from '../base/typed-arrays.js';
import { NumberColumn } from '../columns/number-column.js';
import { offsetsFor } from '../columns/storage.js';
import type { VectorColumn } from '../columns/vector-column.js';
import { rowStart, toDense } from '../columns/vector-rows.js';
import { DenseVector, isBetterSparse, SparseVector, type Vector, zeros } from '../types/vector.js';
import { assembleRows } from '../wasm/assembling.js';

/** An empty part counts as one entry, so that the category which an encoder drops is stored as the others are. */
const entriesFor = (stored: number, size: number): number => Math.max(stored, Math.min(1, size));

/**
 * The result is sparse if an input is and that is the smaller, and otherwise dense. There is none if a part is null
 * or, unless it `keepsNaN`, a number is NaN.
 */
export function assembleCells(
  parts: readonly (number | Vector | null)[],
  keepsNaN: boolean,
): Vector | undefined {
  let size = 0;
  let stored = 0;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (typeof part === 'number') {
      if (!keepsNaN && Number.isNaN(part)) return undefined;
      size++;
      stored++;
    } else if (part === null) return undefined;
    else {
      size += part.size;
      stored += entriesFor(part.values.length, part.size);
    }
  }
  checkSlotCount(size);
  // Arrays of the right length from the start take a fraction of the time of ones that grow.
  const indices = isBetterSparse(stored, size) ? new Array<number>(stored) : undefined;
  const values = indices ? new Array<number>(stored) : zeros(size);
  let count = 0;
  for (let i = 0, start = 0; i < parts.length; i++) {
    const part = parts[i]!;
    const isNumber = typeof part === 'number';
    for (let entry = 0, entries = isNumber ? 1 : part.values.length; entry < entries; entry++) {
      const value = isNumber ? part : part.values[entry];
      if (value === 0) continue;
      const slot = start + (!isNumber && part.indices ? part.indices[entry] : entry);
      if (indices) indices[count] = slot;
      values[indices ? count++ : slot] = value;
    }
    start += isNumber ? 1 : part.size;
  }
  if (!indices) return new DenseVector(values);
  if (count < stored) indices.length = values.length = count;
  return new SparseVector(size, indices, values);
}

/** 1 for each row that `assembleCells` makes dense. */
function denseRowsOf(parts: readonly (NumberArray | VectorRows)[], rows: number, size: number): Uint8Array {
  const stored = new Uint32Array(rows);
  let inEvery = size;
  for (const part of parts) {
    if (!('size' in part && part.indices)) continue;
    const { offsets, size: width } = part;
    inEvery -= width;
    for (let row = 0; row < rows; row++) stored[row] += entriesFor(offsets[row + 1] - offsets[row], width);
  }
  const denseRows = new Uint8Array(rows);
  for (let row = 0; row < rows; row++) if (!isBetterSparse(inEvery + stored[row], size)) denseRows[row] = 1;
  return denseRows;
}

/** A row that is marked in `denseRows` gets an entry for every slot. */
function assembleSparse(
  parts: readonly VectorRows[],
  size: number,
  denseRows: Uint8Array,
  allocateOutput: Allocator,
): SparseRows {
  const rows = denseRows.length;
  const next = new Uint32Array(rows);
  for (const part of parts) {
    for (let row = 0, entry = 0; row < rows; row++) {
      for (const end = rowStart(part, row + 1); entry < end; entry++)
        next[row] += Number(part.values[entry] !== 0);
    }
  }
  const offsets = offsetsFor(rows, (row) => (denseRows[row] ? size : next[row]));
  next.set(offsets.subarray(0, rows));
  const indices = allocateOutput(Int32Array, offsets[rows]);
  const values = allocateOutput(Float64Array, offsets[rows]);
  for (let row = denseRows.indexOf(1); row >= 0; row = denseRows.indexOf(1, row + 1)) {
    for (let slot = 0; slot < size; slot++) {
      indices[next[row] + slot] = slot;
      values[next[row] + slot] = 0;
    }
  }
  let start = 0;
  for (const part of parts) {
    const { indices: slots, values: given } = part;
    for (let row = 0, entry = 0; row < rows; row++) {
      for (const first = entry, end = rowStart(part, row + 1); entry < end; entry++) {
        if (given[entry] === 0) continue;
        const slot = start + (slots ? slots[entry] : entry - first);
        const at = denseRows[row] ? next[row] + slot : next[row]++;
        indices[at] = slot;
        values[at] = given[entry];
      }
    }
    start += part.size;
  }
  return { rows, size, offsets, indices, values };
}

/**
 * `assembleCells` for columns, whose vectors must each be of one size and never null. Each row stores the entries
 * that it would alone, since a later stage may turn a stored 0 into -0 or NaN. A null number becomes NaN, and
 * `anyNaN` tells whether any number column had either.
 */
export function assembleColumns(
  columns: readonly (NumberColumn | VectorColumn)[],
  allocateOutput: Allocator,
): { matrix: VectorRows; denseRows?: Uint8Array; anyNaN: boolean } {
  const rows = columns[0].length;
  const parts = columns.map((column): NumberArray | VectorRows => {
    if (column instanceof NumberColumn) return column.validity ? column.toDoubles() : column.values;
    return column.matrix;
  });
  const size = parts.reduce((total, part) => total + ('size' in part ? part.size : 1), 0);
  const hasSparse = parts.some((part) => 'size' in part && part.indices);
  const denseRows = hasSparse ? denseRowsOf(parts, rows, size) : undefined;
  if (!denseRows?.includes(0)) {
    const dense = parts.map((part) => ('size' in part ? toDense(part) : part));
    return assembleRows(dense, rows, allocateOutput);
  }
  const matrices = parts.map((part) =>
    'size' in part ? part : { rows, size: 1, values: new Float64Array(part) },
  );
  const anyNaN = parts.some((part) => !('size' in part) && part.includes(NaN));
  return { matrix: assembleSparse(matrices, size, denseRows, allocateOutput), denseRows, anyNaN };
}
