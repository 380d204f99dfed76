// What the formats that nest values share. A table has no struct type: a struct is a vector, or is flattened.
import { allocate } from '../base/typed-arrays.js';
import { ArrayColumn } from '../columns/array-column.js';
import type { Column } from '../columns/column.js';
import { asNumbers } from '../columns/number-column.js';
import type { NamedColumn } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { isNumeric } from '../types/data-type.js';

/** The values of `type` in the struct that Spark stores a vector as. */
export const [SPARSE, DENSE] = [0, 1];
/** Rows are stored sparse if padding for nulls would take more than this many times the memory of the values. */
const MAX_PADDING_RATIO = 16;
const VECTOR_PARTS = ['type', 'size', 'indices', 'values'];

/** Each member's name repeats its parent's, so a struct with a longer name than this stays JSON text. */
export const MAX_PARENT_NAME_LENGTH = 1000;

export function memberName(parent: string, member: string): string {
  return `${parent}.${member}`;
}

/** Whether these members could be those of a vector, as Spark or `JSON.stringify` writes one. */
export function areVectorMembers(names: readonly string[]): boolean {
  const has = (name: string): boolean => names.includes(name);
  return has('values') && (has('type') || has('size')) && names.every((name) => VECTOR_PARTS.includes(name));
}

/** NaN stands for a null, and for anything that is not a number. */
function numbersIn(column: Column | undefined, length = column?.length ?? 0): Float64Array {
  if (column && isNumeric(column.type)) return asNumbers(column).toDoubles();
  return new Float64Array(length).fill(NaN);
}

/** The members of a vector for each row. A row is sparse if it has indices. */
interface Parts {
  readonly type?: Column;
  readonly size?: Column;
  readonly indices?: ArrayColumn;
  readonly values: ArrayColumn;
}

/** The size of each row's vector, or `undefined` if the members of any row contradict each other. */
function sizesOf({ type, size, indices, values }: Parts, validity: Uint8Array): Int32Array | undefined {
  const rows = validity.length;
  const [types, givenSizes] = [numbersIn(type, rows), numbersIn(size, rows)];
  const sizes = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    if (!validity[row]) continue;
    const entries = values.offsets[row + 1] - values.offsets[row];
    const isSparse = indices !== undefined && !indices.isNull(row);
    const hasSize = size !== undefined && !size.isNull(row);
    const slots = isSparse || hasSize ? givenSizes[row] : entries;
    // A row is judged alone, so that batches agree with the whole. Plain lists have neither `type` nor `size`.
    const isMarked =
      type && !type.isNull(row) ? types[row] === (isSparse ? SPARSE : DENSE) : hasSize || !(type || size);
    const isValid =
      !values.isNull(row) &&
      isMarked &&
      entries === (isSparse ? indices.offsets[row + 1] - indices.offsets[row] : slots) &&
      (slots | 0) === slots &&
      slots >= 0;
    if (!isValid) return undefined;
    sizes[row] = slots;
  }
  return sizes;
}

/** The slot of every entry, or `undefined` if a row's indices do not ascend within its size. */
function slotsOf({ indices, values: { offsets } }: Parts, sizes: Int32Array): Int32Array | undefined {
  const given = numbersIn(indices?.items);
  const slots = allocate(Int32Array, offsets[sizes.length]);
  for (let row = 0; row < sizes.length; row++) {
    const from = indices && !indices.isNull(row) ? indices.offsets[row] : -1;
    for (let i = 0, previous = -1; i < offsets[row + 1] - offsets[row]; i++) {
      const slot = from < 0 ? i : given[from + i];
      if (!(Number.isInteger(slot) && slot > previous && slot < sizes[row])) return undefined;
      slots[offsets[row] + i] = previous = slot;
    }
  }
  return slots;
}

/** Dense rows of one size, with a gap for each null. */
function padNulls(packed: Float64Array, size: number, validity: Uint8Array): Float64Array {
  if (packed.length === validity.length * size) return packed;
  const values = allocate(Float64Array, validity.length * size);
  for (let row = 0, from = 0; row < validity.length; row++) {
    if (validity[row]) values.set(packed.subarray(from, (from += size)), row * size);
  }
  return values;
}

/**
 * The vectors that these members make up, or `undefined` if any row is not a valid vector.
 * The members must pass `areVectorMembers`, and be null wherever the struct is.
 */
export function vectorsFrom(members: readonly NamedColumn[], validity: Uint8Array): VectorColumn | undefined {
  const given: Partial<Record<string, Column>> = Object.fromEntries(members);
  const { indices, values } = given;
  if (!(values instanceof ArrayColumn) || !isNumeric(values.items.type) || values.items.validity)
    return undefined;
  if (indices && !(indices instanceof ArrayColumn)) return undefined;
  const parts = { ...given, indices, values };
  const sizes = sizesOf(parts, validity);
  if (!sizes) return undefined;
  const [rows, size] = [validity.length, sizes[validity.indexOf(1)] ?? 0];
  const packed = numbersIn(values.items);
  const isDense = sizes.every(
    (each, row) => !validity[row] || (each === size && (!indices || indices.isNull(row))),
  );
  if (isDense && rows * size <= MAX_PADDING_RATIO * (rows + packed.length)) {
    return new VectorColumn({ rows, size, values: padNulls(packed, size, validity) }, validity);
  }
  const slots = slotsOf(parts, sizes);
  if (!slots) return undefined;
  const denseRows = validity.map((valid, row) => Number(valid && (!indices || indices.isNull(row))));
  const matrix = { rows, size, offsets: values.offsets, indices: slots, values: packed };
  return new VectorColumn(matrix, validity, sizes, denseRows);
}
