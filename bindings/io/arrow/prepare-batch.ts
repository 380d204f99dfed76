// flechette trusts the lengths in a batch. A damaged one would read as nulls, or ask for billions of values.
import { type Batch, type Column, type DataType, Type } from '@uwdata/flechette';
import { viewOf } from '../../base/bytes.js';
import { type Budget, CONTAINER_BYTES, STORED_BYTES, VALUE_BYTES } from '../columnar/budget.js';
import { ensure } from '../columnar/decode-error.js';
import { memberKey } from '../columnar/nested-type.js';
import { checkCell } from '../table-limits.js';

/** A batch with the optional members of its subclasses. */
type AnyBatch = Batch<unknown> & {
  readonly names?: string[];
  readonly data?: Uint8Array[];
  readonly dictionary?: Column<unknown>;
  setDictionary?(dictionary: Column<unknown>): void;
};

const [VIEW_BYTES, MAX_INLINE_BYTES] = [16, 12];

const ensureValues = (areThere: unknown): void => ensure(areThere, 'it lacks some of its values');

function bitsPerValue(type: DataType, { BYTES_PER_ELEMENT }: Uint8Array): number {
  if (type.typeId === Type.Bool) return 1;
  return type.typeId === Type.Decimal ? type.bitWidth : BYTES_PER_ELEMENT * 8;
}

/** The length of each row's list or text, which must lie within `capacity`. */
function spans({ offsets, sizes }: AnyBatch, capacity: number): (row: number) => number {
  return (row) => {
    const start = Number(offsets[row]);
    const end = sizes ? start + Number(sizes[row]) : Number(offsets[row + 1]);
    ensureValues(start >= 0 && start <= end && end <= capacity);
    return end - start;
  };
}

/** As `spans`, for the view layout: text is inline in its row's 16 bytes, or in one of several buffers. */
function viewSpans(batch: AnyBatch): (row: number) => number {
  const views = viewOf(batch.values as Uint8Array);
  return (row) => {
    const part = (offset: number): number => views.getUint32(row * VIEW_BYTES + offset, true);
    if (batch.nullCount && !batch.isValid(row)) return 0;
    ensureValues(part(0) <= MAX_INLINE_BYTES || part(12) + part(0) <= batch.data![part(8)]?.length);
    return part(0);
  };
}

function measure(rows: number, lengthOf: (row: number) => number): { total: number; maxLength: number } {
  let [total, maxLength] = [0, 0];
  for (let row = 0; row < rows; row++) {
    const length = lengthOf(row);
    total += length;
    if (length > maxLength) maxLength = length;
  }
  return { total, maxLength };
}

/** Validates batches, attaches their dictionaries, and counts the memory that reading them takes. */
export class BatchPreparer {
  /** What the JS values of the batches so far will take. */
  private heapBytes = 0;
  private readonly dictionaries = new Map<Column<unknown>, number>();

  constructor(private readonly budget: Budget) {}

  /** Gives the most values that one of its rows can hold, since runs, views and dictionaries can repeat a row. */
  prepare(batch: AnyBatch): number {
    const { type, length, nullCount, validity, offsets, sizes, children = [], dictionary } = batch;
    const values = batch.values as Uint8Array;
    ensureValues(length >= 0 && (!nullCount || !validity || length <= validity.length * 8));
    // Numbers without nulls are copied in bulk, and never become JS values.
    const isPlain = !nullCount && (type.typeId === Type.Float || type.typeId === Type.Int);
    if (isPlain) this.budget.spend(length * Math.max(4, values.BYTES_PER_ELEMENT));
    else this.#spend(length, children.length > 0);
    const valuesPerRow = children.map((child) => this.prepare(child));
    const [inner] = valuesPerRow;

    if (batch.data || (offsets && values)) {
      const lengthOf = batch.data ? viewSpans(batch) : spans(batch, values.length);
      const { total, maxLength } = measure(length, lengthOf);
      checkCell(maxLength);
      this.budget.spend(total);
      return 1;
    }
    if (offsets) {
      const { total, maxLength } = measure(length, spans(batch, children[0].length));
      if (sizes) this.#spend(total * inner, inner > 1);
      return 1 + maxLength * inner;
    }
    if (values) ensureValues(length * bitsPerValue(type, values) <= values.byteLength * 8);
    if (dictionary) return this.#repeating(length, this.#prepareDictionary(batch, dictionary));
    if (type.typeId === Type.RunEndEncoded) {
      const [ends, runs] = children;
      ensureValues(length === 0 || (ends.length <= runs.length && ends.values[ends.length - 1] >= length));
      return this.#repeating(length, valuesPerRow[1]);
    }
    if (type.typeId === Type.FixedSizeList) {
      ensureValues(type.stride >= 0 && length * type.stride <= children[0].length);
      return 1 + type.stride * inner;
    }
    ensureValues(children.every((child) => length <= child.length));
    // flechette keys its structs by these, and would lose a member called __proto__.
    batch.names?.forEach((_, i, names) => (names[i] = memberKey(i)));
    return valuesPerRow.reduce((total, perRow) => total + perRow, 1);
  }

  #spend(values: number, areContainers: boolean): void {
    this.budget.spend(values * STORED_BYTES);
    this.budget.checkTemporary((this.heapBytes += values * (areContainers ? CONTAINER_BYTES : VALUE_BYTES)));
  }

  #repeating(rows: number, perRow: number): number {
    this.#spend(rows * (perRow - 1), false);
    return perRow;
  }

  #prepareDictionary(batch: AnyBatch, dictionary: Column<unknown>): number {
    if (!this.dictionaries.has(dictionary)) {
      const maxPerRow = dictionary.data.reduce((most, part) => Math.max(most, this.prepare(part)), 1);
      this.dictionaries.set(dictionary, maxPerRow);
    }
    for (let row = 0; row < batch.length; row++) {
      const key = batch.values[row];
      ensureValues((key >= 0 && key < dictionary.length) || (batch.nullCount && !batch.isValid(row)));
    }
    batch.setDictionary!(dictionary);
    return this.dictionaries.get(dictionary)!;
  }
}
